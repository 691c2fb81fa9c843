"""A synthetic company register, for demos, tests and benchmarks. It says nothing about real companies."""
