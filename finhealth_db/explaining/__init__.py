"""Says why a company has its class, what other amounts would make of it, and what was said of it before."""
