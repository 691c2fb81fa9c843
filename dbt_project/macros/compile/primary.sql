{#
    The models behind the marts, in order of preference.
    With the setting primary_models = 'mine,altman_z'  →  ['mine', 'altman_z']
#}
{% macro primary_models() %}
    {{ return(setting('primary_models').split(',') | unique | list) }}
{% endmacro %}


{# The models that come after those, for filings from abroad alone: ['dn_2004', 'general_2026'] #}
{% macro foreign_models() %}
    {{ return(setting('foreign_models').split(',') | reject('in', primary_models() + ['none']) | unique | list) }}
{% endmacro %}


{# Both lists as one: ['nbb_2011', 'dn_2004', 'general_2026'] #}
{% macro models_in_use() %}
    {{ return(primary_models() + foreign_models()) }}
{% endmacro %}


{#
    The condition for the filings that a model in use may take. primary.yml says which model is for one country.
    may_take('general_2026')  →  country <> 'BE'
#}
{% macro may_take(model) -%}
    {%- if model in primary_models() %}{{ return('true') }}{% endif -%}
    {%- for prefix, country in described('int_primary').config.meta.get('home_countries', {}).items() -%}
        {{ return('country = ' ~ text(country)) if model.startswith(prefix) }}
    {%- endfor -%}
    country <> 'BE'
{%- endmacro %}


{#
    The built forms of the models in use. They are grouped by model, with the active form first.
    A model that has none gets a form with no terms, so that no filing drops out.

    primary_forms()  →  [{'model': 'nbb_2011', 'population': 'nbb', 'is_first': true, ...}]
#}
{% macro primary_forms() %}
    {%- set built, forms = model_forms(), [] -%}
    {%- for name in models_in_use() -%}
        {%- set own = built | selectattr('model', 'eq', name) | list -%}
        {%- set ordered = own | selectattr('is_active') | list + own | rejectattr('is_active') | list -%}
        {%- for form in ordered or [empty_form(name)] -%}
            {%- do forms.append(dict(form, is_first=loop.first)) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(forms) }}
{% endmacro %}
