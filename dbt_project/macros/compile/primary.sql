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


{#
    The filings that one of those may take. A Danish model takes only Danish ones.
    is_for('general_2026')  →  country <> 'BE'
#}
{% macro is_for(model) -%}
    {{ "country = 'DK'" if model.startswith('dn_2004') else "country <> 'BE'" }}
{%- endmacro %}


{#
    The built forms of the primary and the foreign models, and with `and_others` those of all other models. They are
    grouped by model, with the active form first. A model in use that has none gets a form with no terms, so that no
    filing drops out.

    primary_forms()  →  [{'model': 'nbb_2011', 'population': 'nbb', 'is_first': true, ...}]
#}
{% macro primary_forms(and_others=false) %}
    {%- set built, names, forms = model_forms(), primary_models() + foreign_models(), [] -%}
    {%- for name in (names + (built | map(attribute='model') | list if and_others else [])) | unique -%}
        {%- set own = built | selectattr('model', 'eq', name) | list -%}
        {%- set ordered = own | selectattr('is_active') | list + own | rejectattr('is_active') | list -%}
        {%- for form in ordered or [empty_form(name)] -%}
            {%- do forms.append(dict(form, is_first=loop.first, is_primary=name in names)) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(forms) }}
{% endmacro %}


{#
    A condition on int_model_versions for the version that the marts show. That is the active one, unless a command's
    --model names another for its own connection.
#}
{% macro is_shown_version() -%}
    coalesce(
        versions.model_version
        = cast(nullif(split_part(current_setting('finhealth.command_model', true), '@', 2), '') as integer),
        versions.is_active
    )
{%- endmacro %}


{# The models in use as an array, or the one model of a command's --model: array['mine', 'altman_z'] #}
{% macro shown_models() -%}
    {%- set listed = array_of([text_list(primary_models() + foreign_models())]) -%}
    {{ listed if is_package() else 'coalesce(' ~ installed('command_models()') ~ ', ' ~ listed ~ ')' }}
{%- endmacro %}
