-- Of two files that give a rate for the same day, the last counts.
insert into stated_again
select
    'dated_rates' as relation,
    jsonb_build_array(currency, rate_date) as key,
    '{"per_euro": null}' as stated
from dated_rates
where (currency, rate_date) in (select
    currency,
    rate_date
from staged_rates);

with latest as (
    select distinct on (currency, rate_date) * from staged_rates
    order by currency asc, rate_date asc, source_number desc
),

changed as (
    insert into dated_rates as stored (currency, rate_date, per_euro)
    select
        currency,
        rate_date,
        per_euro
    from latest
    on conflict (currency, rate_date) do update
        set per_euro = excluded.per_euro
        where stored.per_euro <> excluded.per_euro
    returning currency, rate_date
)

insert into stored_rows
select
    source_number,
    row_number
from latest inner join changed using (currency, rate_date);
