-- The probability that an override's class stands for: the failure rate of that class, if the model has one.
-- Else it is the probability halfway between the class's cut-offs, or at the one cut-off of an outer class (ours).
{% set linear = 'versions.link_intercept + versions.link_slope * classes.middle' %}
with classes as (
    select
        *,
        (
            coalesce(cutoff, lag(cutoff) over in_order) + coalesce(lag(cutoff) over in_order, cutoff)
        ) / 2 as middle
    from {{ ref('finhealth', 'health_classes') }}
    window in_order as (partition by model, model_version order by health_class)
),

classed as (
    select
        overrides.*,
        overrides.override_class as health_class,
        classes.class_count,
        classes.outlook,
        coalesce(classes.failure_rate, case
            when versions.class_basis <> 'score' then null
            when versions.link = 'logit' then {{ logistic(linear) }}
            when versions.link = 'probit' then {{ normal_cdf(linear) }}
        end) as probability
    from {{ ref('finhealth', 'int_overrides') }} as overrides
    left join {{ table('model_versions') }} as versions using (model, model_version)
    left join classes
        on
            overrides.model = classes.model and overrides.model_version = classes.model_version
            and overrides.override_class = classes.health_class
)

{{ with_risk('classed') }}
