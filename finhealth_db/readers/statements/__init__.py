"""Reads statements as people keep them for one company: a row for each item, and a column for each year."""
