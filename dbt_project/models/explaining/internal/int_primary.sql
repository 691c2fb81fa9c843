-- Each filing takes the first model in use that scores it. Failing that, it takes the first that covers it.
-- If none covers a filing from abroad, a foreign model says why. The flagship would only blame its country.
{% do config(post_hook='{{ finhealth.log_models_in_use() }}') if not is_package() %}
select *
from (
    select
        *,
        {% if models_in_use() | length == 1 -%}
            cast(1 as bigint) as place
        {%- else -%}
            row_number() over (
                partition by company_id, closing_date, fiscal_year, filing_id
                order by
                    score is null,
                    status = 'out_of_scope',
                    status = 'out_of_scope' and model in ({{ text_list(primary_models()) }}),
                    preference
            ) as place
        {%- endif %}
    from {{ ref('finhealth', 'int_candidates') }}
) as ranked
where place = 1
