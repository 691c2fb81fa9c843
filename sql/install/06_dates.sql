-- Today by the server's clock. current_date follows each connection's time zone, so two loads could disagree on it.
create or replace function server_date() returns date
language sql stable parallel safe as $$
    select timezone(current_setting('log_timezone'), now())::date;
$$;
