"""Tables of exposures, as accounting systems export them: open items, or an aged balance."""
