-- A filing's peers: the scored filings of its year and country in the finest group that has enough of them. That is
-- its NACE class, group or division, its broad sector, or all. There is no row if even all are too few.
-- $1 to $4 are the filing's year, NACE code, version of NACE and sector. $5 is how many are enough.
-- $6 is its country. One that is not stated counts as Belgium. The caller says under which model to read
-- filing_facts.
with scored as materialized (
    select
        facts.filing_id,
        facts.health_class,
        case
            when details.nace_version = $3::text or '1.1' not in (nace_version, $3::text)
                then case
                    when left(nace, 4) = substring($2::text from '^....') then 4
                    when left(nace, 3) = substring($2::text from '^...') then 3
                    when left(nace, 2) = substring($2::text from '^..') then 2
                end
        end as digits,
        coalesce(facts.sector = $4::text, false) as is_in_sector
    from {{ filing_facts }} as facts
    left join company_details as details using (company_id)
    where
        facts.fiscal_year = $1 and facts.score is not null
        and coalesce(facts.country, 'BE') = coalesce($6::text, 'BE')
),

members as not materialized (
    select
        scored.*,
        levels.level
    from scored
    inner join generate_series(0, 4) as levels (level)
        on case levels.level when 0 then true when 1 then is_in_sector else digits >= levels.level end
),

peers as materialized (
    select * from members
    where level = (
        select level from members as counted
        group by level
        having count(*) >= $5
        order by level desc
        limit 1
    )
)

select
    level,
    count(*) as filings,
    array_agg(health_class) filter (where health_class is not null) as classes,
    (
        select jsonb_object_agg(name, quartiles)
        from (
            select
                name,
                percentile_cont(array[0.25, 0.5, 0.75]) within group (order by value) as quartiles
            from ratios
            inner join peers using (filing_id)
            cross join
                lateral (
                    values
                    ('equity_ratio', equity_ratio),
                    ('short_term_debt_ratio', short_term_debt_ratio),
                    ('debt_ratio', debt_ratio),
                    ('interest_burden', interest_burden),
                    ('current_ratio', current_ratio),
                    ('cash_to_current_assets', cash_to_current_assets),
                    ('gross_operating_return', gross_operating_return),
                    ('net_profit_to_assets', net_profit_to_assets),
                    ('cash_flow_to_debt', cash_flow_to_debt)
                ) as measured (name, value)
            where ratios.fiscal_year = $1
            group by name
        ) as by_ratio
    ) as quartiles
from peers
group by level
