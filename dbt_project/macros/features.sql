{#
    Every feature that a term may use: its name, the amounts that it needs (inputs) and the flags that
    make a score provisional (assumes). The built-in ones are read from the meta of features.yml.
#}
{% macro feature_catalogue() %}
    {%- set catalogue = {} -%}
    {%- if execute -%}
        {%- for name, column in graph.nodes['model.finhealth.features'].columns.items() if column.config.meta -%}
            {%- do catalogue.update({name: column.config.meta}) -%}
        {%- endfor -%}
        {%- for name in finhealth.nbb_published_bounds() -%}
            {%- do catalogue.update({'raw_' ~ name: catalogue[name]}) -%}
        {%- endfor -%}
    {%- endif -%}
    {%- for name in finhealth.added_feature_descriptions() -%}
        {%- do catalogue.update({name: {}}) -%}
    {%- endfor -%}
    {{ return(catalogue) }}
{% endmacro %}


{# The numeric extra columns that have been loaded. #}
{% macro extra_columns() %}
    {%- set rows = finhealth.select_rows('select name from ' ~ finhealth.own_table('extra_columns') ~ ' order by name') -%}
    {{ return(rows | map('first') | list) }}
{% endmacro %}


{# The features that the user's data added to int_features, as it was built. #}
{% macro added_feature_descriptions() %}
    {%- set descriptions = {} -%}
    {%- if execute -%}
        {%- set node = graph.nodes['model.finhealth.int_features'] -%}
        {%- set built = api.Relation.create(database=node.database, schema=node.schema, identifier=node.alias) -%}
        {%- for column in adapter.get_columns_in_relation(built) if column.name.startswith('extra_') -%}
            {%- do descriptions.update({column.name: 'The column ' ~ column.name[6:] ~ ' of a loaded table.'}) -%}
        {%- endfor -%}
    {%- endif -%}
    {{ return(descriptions) }}
{% endmacro %}


{# Terms may use a ratio before winsorisation under this name. The view `ratios` shows it. #}
{% macro raw_ratios() %}
    {%- set names = [] -%}
    {%- for name in finhealth.nbb_published_bounds() %}{% do names.append('raw_' ~ name) %}{% endfor -%}
    {{ return(names) }}
{% endmacro %}
