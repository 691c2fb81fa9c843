{#
    The studies stand side by side, and a model reads only the view of its own. These macros find that view. For a model
    that mixes studies, they stack the SQL of those studies. A join of their views would read each filing once for each.
#}

{#
    The relation that has all that some forms read.
    For altman_z  →  "finhealth_internal"."int_altman"
#}
{% macro lowest_layer(forms) %}
    {%- set read = [] -%}
    {%- for form in forms %}{% do read.extend(factors_of(form) | map(attribute='column')) %}{% endfor -%}
    {%- set formulas = [] -%}
    {%- for formula in custom_features() if 'custom_' ~ formula[0] in read -%}
        {%- do formulas.append(formula) -%}
    {%- endfor -%}
    {{ return(features_from(layers_of_forms(forms), formulas)) }}
{% endmacro %}


{# The layers that add what some forms read: ['int_common', 'int_ratios', 'int_altman'] #}
{% macro layers_of_forms(forms) %}
    {%- set populations, segment_columns = declared_in_layers('populations'), declared_in_layers('segments') -%}
    {%- set layers = [] -%}
    {%- for form in forms -%}
        {%- do layers.append(populations.get(form.population)) -%}
        {%- do layers.append(segment_columns.get(form.segment_by, 'int_features')) if form.segment_by -%}
        {%- do layers.extend(factors_of(form) | map(attribute='layer')) -%}
    {%- endfor -%}
    {{ return(layers | select | unique | list) }}
{% endmacro %}


{# The same for some rows of custom_features(). int_common has all the amounts that a formula may read. #}
{% macro layers_of_formulas(formulas) %}
    {%- set words = (formulas | map('last') | join(' ')).split() -%}
    {%- if not words %}{{ return([]) }}{% endif -%}
    {%- set read = feature_catalogue().values() | selectattr('column', 'in', words) -%}
    {{ return(['int_common'] + read | map(attribute='layer') | select | list) }}
{% endmacro %}


{#
    A relation with the columns of some layers, and of some of the user's formulas.

    features_from(['int_ratios', 'int_altman'])  →  "finhealth_internal"."int_altman"
    features_from(['int_altman', 'int_zmijewski_1984'])  →
        (with int_zmijewski_1984 as (select *, ... from "finhealth_internal"."int_altman") select * from ...) as stacked
#}
{% macro features_from(layers, formulas=[]) %}
    {%- if not execute %}{{ return(declare_layers()) }}{% endif -%}
    {%- set wanted, steps = ['int_ratios'] + layers + layers_of_formulas(formulas), [] -%}
    {%- for layer in feature_layers() if layer in wanted -%}
        {%- do steps.extend(steps_up_to(layer) | reject('in', steps) | list) -%}
    {%- endfor -%}
    {#- The first steps may be a view as they stand. The others are read from their files. -#}
    {%- set in_a_view = [] -%}
    {%- for step in steps if steps_up_to(step) == steps[:steps.index(step) + 1] -%}
        {%- do in_a_view.append(step) -%}
    {%- endfor -%}
    {%- set stack = namespace(top=ref('finhealth', in_a_view | last), ctes=[]) -%}
    {%- for step in steps | reject('in', in_a_view) -%}
        {%- set own_input = ref('finhealth', steps_up_to(step)[-2]) -%}
        {%- set query = render(described(step).raw_code) | replace(own_input | string, stack.top | string) -%}
        {%- do stack.ctes.append(step ~ ' as (\n' ~ query ~ '\n)') -%}
        {%- set stack.top = step -%}
    {%- endfor -%}
    {%- if not stack.ctes and not formulas %}{{ return(stack.top) }}{% endif -%}
    ({{ 'with ' ~ stack.ctes | join(',\n\n') if stack.ctes }}
    {{ with_formulas(stack.top, formulas) if formulas else 'select * from ' ~ stack.top }}) as stacked
{%- endmacro %}


{# steps_up_to('int_altman')  →  ['int_ratios', 'int_common', 'int_altman'] #}
{% macro steps_up_to(view) %}
    {%- for id in described(view).depends_on.nodes if id.startswith('model.finhealth.int_') and view != 'int_ratios' -%}
        {{ return(steps_up_to(graph.nodes[id].name) + [view]) }}
    {%- endfor -%}
    {{ return([view]) }}
{% endmacro %}


{# Tells dbt, while it parses, of every model and table that the SQL of a study names. #}
{% macro declare_layers() %}
    {%- for name in feature_layers() + [
        'stg_statements', 'int_ooghe_amounts', 'ooghe_means',
        'int_lykke_population', 'int_lykke_ratios', 'dn_sector_medians', 'dn_bounds_by_year',
    ] %}{% do ref('finhealth', name) %}{% endfor -%}
    {%- for name in ['other_amounts', 'filing_extras', 'output_gaps', 'exchange_rates', 'settings'] -%}
        {%- do table(name) -%}
    {%- endfor -%}
{% endmacro %}
