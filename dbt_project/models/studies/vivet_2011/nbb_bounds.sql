{{ bounds_calendar(ref('finhealth', 'nbb_percentiles'), nbb_published_bounds()) }}
