-- A year with too few filings, and no earlier year with enough, takes the bounds of 2006 that annex 3 publishes.
{{ bounds_calendar(ref('finhealth', 'nbb_percentiles'), winsorised_ratios('vivet_2011')) }}
