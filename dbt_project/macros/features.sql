{#
    Every feature that a term may use, by name:

        column, layer   where it is (see feature_source)
        origin          built_in, raw (a ratio before winsorisation), published (of another model), extra or custom
        inputs, assumes, sign   as features.yml explains

    A user's own feature hides a built-in one of the same name, so that a later release can add any name.
#}
{% macro feature_catalogue() %}
    {%- set catalogue, formulas = {}, custom_features() -%}
    {%- if not execute %}{{ return(catalogue) }}{% endif -%}
    {%- for name, column in graph.nodes['model.finhealth.features'].columns.items() if column.config.meta -%}
        {%- do catalogue.update({name: dict(column.config.meta, column=name, layer=0, origin='built_in', description=column.description)}) -%}
    {%- endfor -%}
    {%- for name in nbb_published_bounds() -%}
        {%- set description = name ~ ' before winsorisation.' -%}
        {%- do catalogue.update({'raw_' ~ name: dict(catalogue[name], column='raw_' ~ name, origin='raw', description=description)}) -%}
    {%- endfor -%}
    {%- for name, column in graph.nodes['model.finhealth.published_features'].columns.items() if column.config.meta -%}
        {%- set layer = {'altman': 2, 'bdp': 2, 'ooghe': 3, 'ov82': 3, 'ojd': 3, 'dn': 4}[name.split('_')[0]] -%}
        {%- do catalogue.update({name: dict(column.config.meta, column=name, layer=layer, origin='published', description=column.description)}) -%}
    {%- endfor -%}
    {%- for name in built_columns('int_features') if name.startswith('extra_') -%}
        {%- set description = 'The column ' ~ name[6:] ~ ' of a loaded table.' -%}
        {%- do catalogue.update({name: {'column': name, 'layer': 0, 'origin': 'extra', 'description': description}}) -%}
    {%- endfor -%}
    {%- set built = built_columns('int_custom_features') -%}
    {%- for name, formula, _ in formulas if 'custom_' ~ name in built -%}
        {%- do catalogue.update({name: {'column': 'custom_' ~ name, 'layer': 5, 'origin': 'custom', 'description': formula}}) -%}
    {%- endfor -%}
    {{ return(catalogue) }}
{% endmacro %}


{# The numeric extra columns that have been loaded. #}
{% macro extra_columns() %}
    {%- set mapped = mapped_extras('filings') + mapped_extras('filing_extras') + mapped_extras('companies') -%}
    {{ return((read_table('extra_columns', 'name') | map('first') | list + mapped) | unique | sort) }}
{% endmacro %}


{% macro custom_features() %}
    {{ return(read_table('custom_features', 'name, formula, postfix')) }}
{% endmacro %}


{# The columns of a model as it was built, which a load that runs beside this build can't change. With --defer it may be elsewhere. #}
{% macro built_columns(model_name) %}
    {%- if not execute %}{{ return([]) }}{% endif -%}
    {%- set node = graph.nodes['model.finhealth.' ~ model_name] -%}
    {%- set columns = columns_of(node.relation_name) -%}
    {%- set favours_state = invocation_args_dict.get('favor_state') and node.unique_id not in selected_resources -%}
    {%- set is_deferred = invocation_args_dict.get('defer') and node.get('defer_relation') and (favours_state or not columns) -%}
    {{ return(columns_of(node.defer_relation.relation_name) if is_deferred else columns) }}
{% endmacro %}
