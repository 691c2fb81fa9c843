"""Reads the exports of data vendors, and any table with a column for each year, as an ordinary table."""
