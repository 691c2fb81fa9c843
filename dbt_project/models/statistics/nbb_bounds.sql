{{ finhealth.bounds_calendar(ref('nbb_percentiles'), finhealth.nbb_published_bounds()) }}
