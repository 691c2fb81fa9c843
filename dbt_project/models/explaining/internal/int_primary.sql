-- Each filing takes the first model in use that scores it. Failing that, it takes the first that covers it.
-- If none covers a filing from abroad, a foreign model says why. The flagship would only blame its country.
{% do config(post_hook='{{ finhealth.log_models_in_use() }}') if not is_package() %}
{% set has_choice = (primary_models() + foreign_models()) | length > 1 %}
select {% if has_choice %}distinct on (company_id, closing_date, fiscal_year, filing_id){% endif %} *
from {{ ref('finhealth', 'int_explained') }}
where
    model = any({{ shown_models() }})
    {% for name in foreign_models() -%}
        -- A command's --model takes every filing.
        and (model <> '{{ name }}' or {{ is_for(name) }} or cardinality({{ shown_models() }}) = 1)
    {% endfor %}
{% if has_choice %}
    order by
        company_id, closing_date, fiscal_year, filing_id,
        score is null, status = 'out_of_scope',
        {% if foreign_models() -%}
            status = 'out_of_scope' and model not in ({{ text_list(foreign_models()) }}),
        {% endif -%}
        array_position({{ shown_models() }}, model)
{% endif %}
