"""Downloads filings from the official registers. No other part of the package uses the network."""
