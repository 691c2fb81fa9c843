{{ finhealth.bounds_calendar(ref('finhealth', 'nbb_percentiles'), finhealth.nbb_published_bounds()) }}
