-- The median company of each year: each feature's own median, taken as a value that occurs.
-- Its size dummies follow from its size class, since their own medians could both be 0.
{% do store(by_year=true, key='fiscal_year') %}
{% set sizes = {'is_small': 1, 'is_medium': 2, 'is_large': 3} %}
select
    {% for name in explained_columns(flagship_form()) -%}
        {% set median = 'percentile_disc(0.5) within group (order by ' ~ ('size_class' if name in sizes else name) -%}
        {{ dummy(median ~ ') = ' ~ sizes[name]) if name in sizes else median ~ ')' }} as {{ name }},
    {% endfor -%}
    fiscal_year
from {{ feature_source(flagship_form()) }}
where nbb_exclusions is null and has_nbb_inputs
group by fiscal_year
having count(*) >= {{ setting('minimum_peers') }}
