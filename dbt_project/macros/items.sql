{#
    The amounts that have a column, from models/accounts/items.yml.
    declared_items()  →  {'equity': {'rubric': '10/15', 'blank': 'zero', 'description': 'Equity'}, ...}
#}
{% macro declared_items() %}
    {{ return(described('int_items').config.meta.get('items', {})) }}
{% endmacro %}


{# The names of those that are columns of `statements`: ['total_assets', ...] #}
{% macro statement_items() %}
    {{ return(declared_items().items() | rejectattr('1.blank', 'eq', 'supplement') | map('first') | list) }}
{% endmacro %}


{#
    An item of the relation `statements`, with nil as 0. NULL then means unknown.
    item_value('equity')  →  coalesce(statements.equity, case when statements.is_complete then 0 end)
#}
{% macro item_value(item) -%}
    {%- set blank = declared_items().get(item, {}).blank -%}
    {%- if blank == 'zero' -%}
        coalesce(statements.{{ item }}, case when statements.is_complete then cast(0 as {{ double() }}) end)
    {%- elif blank == 'minor' -%}
        coalesce(statements.{{ item }}, 0)
    {%- else -%}
        statements.{{ item }}
    {%- endif -%}
{%- endmacro %}


{# item_values()  →  statements.total_assets as total_assets, ..., with item_value of every item #}
{% macro item_values() -%}
    {%- for item in statement_items() %}
    {{ item_value(item) }} as {{ item }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{#
    Joins a filing to its amounts. The further keys let a filter on them reach both sides.
    same_filing('f')  →  f.filing_id = statements.filing_id and f.fiscal_year = statements.filing_year
#}
{% macro same_filing(filings, statements='statements') -%}
    {{ filings }}.filing_id = {{ statements }}.filing_id and {{ filings }}.fiscal_year = {{ statements }}.filing_year
    {%- if amounts_are_in_filings() %} and {{ filings }}.company_id = {{ statements }}.company_id{% endif %}
{%- endmacro %}


{#
    Joins a filing to a statistic of its year. The first condition passes a filter on the year on to the statistic.
    PostgreSQL then forgets it, and needs the second to drop the join when none of its columns is read.

    same_year('f', 'means')  →  f.fiscal_year = means.fiscal_year and f.fiscal_year + 0 = means.fiscal_year
#}
{% macro same_year(filings, statistic) -%}
    {{ filings }}.fiscal_year = {{ statistic }}.fiscal_year
    and {{ filings }}.fiscal_year + 0 = {{ statistic }}.fiscal_year
{%- endmacro %}
