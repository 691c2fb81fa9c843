"""Turns users' files into checked rows. Nothing here touches the database."""
