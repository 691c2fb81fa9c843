{#
    Every feature that a term may use, by name. Each has what its study's YAML declares, and

        column, layer   the column that holds it, and the view that adds that column. A formula has no layer
        origin          built_in, raw (a ratio before winsorisation), published (of a later study), extra or custom

    A user's own feature hides a built-in one of the same name, so that a later release can add any name.
#}
{% macro feature_catalogue() %}
    {%- set catalogue, formulas = study_features(studies()[0]), custom_features() -%}
    {%- for name in winsorised_ratios(studies()[0]) -%}
        {%- set raw = dict(column='raw_' ~ name, origin='raw', description=name ~ ' before winsorisation.') -%}
        {%- do catalogue.update({raw.column: dict(catalogue[name], layer='int_ratios', **raw)}) -%}
    {%- endfor -%}
    {%- do catalogue.update(listed_features('published_features')) -%}
    {%- for name in built_columns('int_features') if name.startswith('extra_') -%}
        {%- set words = 'The column ' ~ name[6:] ~ ' of a loaded table.' -%}
        {%- do catalogue.update({name: dict(column=name, layer='int_features', origin='extra', description=words)}) -%}
    {%- endfor -%}
    {#- A command may add a formula during a build. On Spark none can, and that view is too costly to wait for. -#}
    {%- set built = built_columns('int_custom_features') -%}
    {%- for name, formula, _ in formulas if 'custom_' ~ name in built or dialect() == 'spark' -%}
        {%- do catalogue.update({
            name: dict(column='custom_' ~ name, origin='custom', description=formula)
        }) -%}
    {%- endfor -%}
    {{ return(catalogue) }}
{% endmacro %}


{# The part of the catalogue that the view `features` or `published_features` shows, in the order of its columns. #}
{% macro listed_features(view) %}
    {%- set features = {} -%}
    {%- if view == 'features' -%}
        {%- for name, feature in feature_catalogue().items() if feature.origin not in ('raw', 'published') -%}
            {%- do features.update({name: feature}) -%}
        {%- endfor -%}
    {%- else -%}
        {#- A released view keeps the order of its columns, and this one starts with Ooghe's. -#}
        {%- for study in ['ooghe_2005'] + studies()[1:] %}{% do features.update(study_features(study)) %}{% endfor -%}
    {%- endif -%}
    {{ return(features) }}
{% endmacro %}


{# The names of the numeric extra columns that have been loaded or mapped: ['rating', ...] #}
{% macro extra_columns() %}
    {%- set loaded = read_table('extra_columns', 'name') | map('first') | list -%}
    {%- set mapped = mapped_extras('filings') + mapped_extras('filing_extras') + mapped_extras('companies') -%}
    {{ return((loaded + mapped) | unique | sort) }}
{% endmacro %}


{# The user's own formulas, as rows: [('twice', '2 * equity_ratio', '2 equity_ratio *'), ...] #}
{% macro custom_features() %}
    {{ return(read_table('custom_features', 'name, formula, postfix')) }}
{% endmacro %}


{# A hash of those formulas: 9e107d9d... #}
{% macro formulas_digest() %}
    {{ return(local_md5(custom_features() | map('join', ' ') | join(','))) }}
{% endmacro %}


{#
    The names of a model's columns as it was built, which a load that runs beside this build can't change.
    With --defer the model may be in another schema.
#}
{% macro built_columns(model_name) %}
    {%- if not execute %}{{ return([]) }}{% endif -%}
    {%- set node, flags = described(model_name), invocation_args_dict -%}
    {%- set columns = columns_of(node.relation_name) -%}
    {%- set favours_state = flags.get('favor_state') and node.unique_id not in selected_resources -%}
    {%- if flags.get('defer') and node.get('defer_relation') and (favours_state or not columns) -%}
        {{ return(columns_of(node.defer_relation.relation_name)) }}
    {%- endif -%}
    {{ return(columns) }}
{% endmacro %}
