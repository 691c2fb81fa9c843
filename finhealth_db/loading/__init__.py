"""Stores what the readers give, all or nothing."""
