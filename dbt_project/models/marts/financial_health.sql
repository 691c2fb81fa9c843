-- The financial health indicator of Vivet (2011), tables 11 and 13, under the active version of nbb_2011.
-- It is compiled apart from `scores`, so that other models add nothing to its planning time.
{% set form = flagship_form() %}
select
    scored.filing_id,
    scored.company_id,
    scored.fiscal_year,
    scored.closing_date,
    scored.company_name,
    scored.status,
    scored.reasons,
    scored.score,
    -scored.score as indicator,
    scored.probability,
    scored.health_class,
    classes.failure_rate_1y,
    classes.failure_rate_2y,
    classes.failure_rate_3y,
    scored.bounds_source,
    scored.model_version,
    classes.class_label,
    classes.failure_rate_5y,
    classes.failure_rate_10y
from ({{ score_filings(form, 'is_active', always=true, carried=['company_name', 'bounds_source']) }}) as scored
left join {{ table('model_classes') }} as classes
    on
        classes.model = 'nbb_2011'
        and scored.model_version = classes.model_version
        and scored.health_class = classes.health_class
