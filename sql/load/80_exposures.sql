-- A company's rows for one portfolio in one file, such as several loans, add up.
with totals as (
    select distinct on (company_id, portfolio)
        company_id,
        portfolio,
        source_number,
        min(row_number) as row_number,
        sum(exposure::numeric) as exposure,
        sum(exposure::numeric * loss_given_default::numeric)
        / nullif(sum(exposure::numeric) filter (where loss_given_default is not null), 0) as loss_given_default
    from (
        select
            source_number,
            row_number,
            company_id,
            coalesce(portfolio, 'default') as portfolio,
            exposure,
            loss_given_default
        from staged_exposures
    ) as named
    group by company_id, portfolio, source_number
    order by company_id asc, portfolio asc, source_number desc
),

changed as (
    insert into exposures as stored (company_id, portfolio, exposure, loss_given_default)
    select
        company_id,
        portfolio,
        exposure,
        loss_given_default
    from totals
    on conflict (company_id, portfolio) do update
        set (exposure, loss_given_default) = (excluded.exposure, excluded.loss_given_default)
        where stored is distinct from excluded
    returning company_id, portfolio
)

insert into stored_rows
select
    source_number,
    row_number
from totals inner join changed using (company_id, portfolio);
