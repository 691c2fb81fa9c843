"""Official filings from outside Belgium. What each form calls an amount is in the tables of `concepts`."""
