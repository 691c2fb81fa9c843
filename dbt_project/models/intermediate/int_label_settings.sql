select
    cast(cast({{ finhealth.live_setting('horizon_days') }} as numeric) as integer) as horizon_days,
    coalesce(cast({{ finhealth.live_setting('as_of') }} as date), current_date) as as_of,
    string_to_array({{ finhealth.live_setting('failure_events') }}, ',') as failure_events
