"""Estimates coefficients from arrays of numbers. Exploring and fitting both use it."""
