"""Describes features and judges models, on values that are read from the views."""
