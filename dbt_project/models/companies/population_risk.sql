-- The risk of all scored filings together, as in the conclusion of Soares (2006) and in Lykke et al. (2004).
-- Debts in two currencies are never added up: a model's debts in a country and year are those in its commonest one.
{% do store('marts', by_year=true) %}
with risks as (
    {{ with_risk(ref('finhealth', 'filing_facts')) }}
),

-- Adding up comes first, so that these few rows are repeated for each dimension, and not every filing.
cells as (
    select
        risks.model,
        risks.horizon_days,
        risks.assumed_rate,
        fiscal_year,
        grouped.country,
        grouped.sector,
        grouped.size_class,
        grouped.region,
        grouped.staff,
        risks.currency,
        count(*) as filings,
        count(risks.risk) as filings_with_risk,
        sum(risks.risk) as risk,
        sum(risks.annual_probability) as annual_risk,
        count(risks.financial_debt) as filings_with_debt,
        sum(risks.financial_debt) as financial_debt,
        -- Below this bound, a product could underflow.
        sum({{ at_least('risks.risk', 1e-100) }} * risks.financial_debt) as debt_at_risk,
        count(grouped.employees) as filings_with_staff,
        sum(grouped.employees) as employees,
        sum({{ at_least('risks.risk', 1e-100) }} * grouped.employees) as staff_at_risk
    from risks
    inner join {{ ref('finhealth', 'int_groups') }} as grouped using (filing_id, fiscal_year)
    where risks.score is not null
    group by
        risks.model, risks.horizon_days, risks.assumed_rate, fiscal_year, grouped.country, grouped.sector,
        grouped.size_class, grouped.region, grouped.staff, risks.currency
),

counted as (
    select
        *,
        sum(filings) over (partition by model, fiscal_year, country, currency) as filings_in_currency
    from cells
),

in_one_currency as (
    select
        *,
        first_value(currency) over (
            partition by model, fiscal_year, country order by filings_in_currency desc, currency asc
        ) as main_currency
    from counted
)

select
    model,
    country,
    fiscal_year,
    dimension,
    coalesce(member, 'unknown') as member,
    cast(sum(filings) as bigint) as filings,
    sum(risk) / nullif(sum(filings_with_risk), 0) as mean_probability,
    sum(financial_debt) filter (where currency = main_currency) as financial_debt,
    sum(debt_at_risk) filter (where currency = main_currency) as debt_at_risk,
    sum(staff_at_risk) as staff_at_risk,
    sum(employees) as staff,
    main_currency as currency,
    horizon_days,
    sum(annual_risk) / nullif(sum(filings_with_risk), 0) as mean_annual_probability,
    assumed_rate,
    cast(coalesce(sum(filings_with_debt) filter (where currency = main_currency), 0) as bigint) as filings_with_debt,
    cast(sum(filings_with_staff) as bigint) as filings_with_staff,
    sum(filings) < {{ setting('minimum_peers') }} as is_small_group
from in_one_currency
{{ unpivot_rows('members', ['dimension', 'member'], [
    ["'all'", "'all'"],
    ["'sector'", 'sector'],
    ["'size'", 'size_class'],
    ["'region'", 'region'],
    ["'staff'", 'in_one_currency.staff'],
]) }}
group by model, country, fiscal_year, dimension, members.member, main_currency, horizon_days, assumed_rate
