-- As subqueries, they are read once in each query and not once in each row.
select
    (select cast(cast({{ live_setting('horizon_days') }} as decimal(10, 0)) as integer)) as horizon_days,
    (select coalesce(cast({{ live_setting('as_of') }} as date), {{ today() }})) as as_of,
    (select {{ comma_list(live_setting('failure_events')) }}) as failure_events
