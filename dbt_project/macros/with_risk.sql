{#
    A query that adds to scored filings what is needed to add up their risk. `scored` has their model, model_version,
    probability and health_class. `risk` is the probability or, for a paper that gives none, its class's failure rate.
    `annual_probability` takes the risk as the same in each year of the horizon (ours).

    From  model     probability  it adds  risk   horizon_days  annual_probability  assumed_rate
          nbb_2011  0.271                 0.271  1095          0.1                 null
#}
{% macro with_risk(scored) %}
    {%- set log_survival = 'ln(' ~ at_least('1 - risk', 1e-300) ~ ')' %}
    select
        *,
        case
            when horizon_days = 365 then risk
            else 1 - exp({{ at_least(log_survival ~ ' * 365 / horizon_days', -700) }})
        end as annual_probability
    from (
        select
            scored.*,
            coalesce(scored.probability, rates.failure_rate) as risk,
            own.horizon_days,
            own.assumed_rate
        from {{ scored }} as scored
        left join {{ ref('finhealth', 'int_horizons') }} as own
            on scored.model = own.model and scored.model_version = own.model_version
        left join {{ table('model_classes') }} as rates
            on own.has_class_rates
            and scored.model = rates.model and scored.model_version = rates.model_version
            and scored.health_class = rates.health_class
    ) as risks
{% endmacro %}
