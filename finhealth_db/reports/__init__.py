"""Self-contained HTML reports. They draw what the views and validate give, and compute no score."""
