-- What one unit of each currency of the ledgers is worth in the user's own. It returns the rows that lack a rate.
-- The macro worth_of has the same rule for the views. A load can't use it, since it must work before they are built.
create temporary table ledger_rates on commit drop as
with given as (
    select
        current_setting('finhealth.own_currency') as own,
        coalesce(
            nullif(current_setting('finhealth.snapshot'), ''),
            nullif(current_setting('finhealth.as_of', true), ''),
            (
                select value from settings
                where name = 'as_of'
            ),
            server_date()::text
        )::date as ledger_date
),

per_euro as (
    select
        named.currency,
        dated.rate_date,
        case when named.currency = 'EUR' then 1 else coalesce(dated.per_euro, undated.per_euro) end as per_euro
    from given
    cross join
        lateral (
            select staged.currency from staged_exposures as staged
            union
            select given.own
        ) as named
    left join lateral (
        select * from dated_rates
        where dated_rates.currency = named.currency and dated_rates.rate_date <= given.ledger_date
        order by dated_rates.rate_date desc limit 1
    ) as dated on true
    left join exchange_rates as undated on named.currency = undated.currency
    where named.currency is not null
)

select
    theirs.currency,
    given.ledger_date,
    case when theirs.currency = given.own then 1 else ours.per_euro / theirs.per_euro end as worth,
    case when theirs.per_euro is null then theirs.currency else given.own end as lacking,
    least(theirs.rate_date, ours.rate_date) as rate_date
from given
cross join per_euro as theirs
inner join per_euro as ours on given.own = ours.currency;

analyze ledger_rates;

select distinct
    source_number,
    row_number,
    currency,
    lacking,
    ledger_date
from staged_exposures
inner join ledger_rates using (currency)
where worth is null
order by source_number, row_number
