"""The daily view of many companies: the watchlist, portfolios with their stress tests, and what has changed."""
