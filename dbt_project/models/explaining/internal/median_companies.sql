-- The median company of each year and country, for each form of the primary models.
-- depends_on: {{ feature_source() }}
{% do store(by_year=true, key='fiscal_year, peer_country') %}
{% set declared = declared_reasons() %}
select
    fiscal_year,
    {{ json_of_pairs('form', 'medians') }} as medians,
    peer_country
from (
    {% for form in primary_forms() %}
        select
            {{ typed(text(form_name(form)), 'text') }} as form,
            fiscal_year,
            peer_country,
            medians
        from ({{ yearly_medians(form, reasons_of(form, declared)) }}) as years
        {{ 'union all' if not loop.last }}
    {% endfor %}
) as forms
group by fiscal_year, peer_country
