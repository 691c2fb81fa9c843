"""Estimates models on features that are read from the views. The database then does the scoring."""
