"""Tables with one row for each filing, company or event, from any country."""
