-- The AUC is the Mann-Whitney statistic, with ties at their mean rank.
select
    model,
    fiscal_year,
    sum(failed) as failures,
    cast(
        (sum(failed * rank) - sum(failed) * (sum(failed) + 1) / 2.0) / nullif(sum(failed) * sum(1 - failed), 0) as float8
    ) as auc,
    sum(probability) as expected,
    sqrt(sum(probability * (1 - probability))) as deviation
from (
    select
        model,
        fiscal_year,
        failed,
        {{ finhealth.at_least('probability', '1e-100') }} as probability,
        rank() over by_risk + (count(*) over (partition by model, fiscal_year, score) - 1) / 2.0 as rank
    from {{ ref('finhealth', 'scores') }}
    inner join (select filing_id, failed from {{ ref('finhealth', 'labels') }}) as labels using (filing_id)
    where score is not null and failed is not null
    window by_risk as (partition by model, fiscal_year order by case when higher_is_riskier then score else -score end)
) as ranked
group by model, fiscal_year
