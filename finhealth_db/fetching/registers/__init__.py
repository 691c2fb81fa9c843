"""One module for each register. It lists filings, and says how to download one."""
