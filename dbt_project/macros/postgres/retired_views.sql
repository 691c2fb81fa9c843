{#
    A view can't lose a column in place, and PostgreSQL allows it only 1,600. So a view that loses columns is retired:
    it is renamed, and a new view takes its name and grants. The views above it go on reading the retired one until
    their own turn comes. It is dropped when nothing reads it, so a user's view on it goes on working.

    An internal view is also retired when a release puts a new column before its last, since keeping the old order
    would take a subquery that slows down every plan. Public views are retired only for their extra columns, and only
    if no user's object depends on them. Otherwise they keep a lost column as NULL.
#}

{# The internal views of earlier releases that no longer have a model. They are dropped like retired ones. #}
{% macro former_views() %}
    {{ return([
        'int_further_amounts', 'int_further_populations', 'int_altman_and_soares', 'int_ooghe', 'int_lykke',
        'int_explained',
    ]) }}
{% endmacro %}


{# The names of all our views, former ones too.  →  string_to_array('int_amounts ratios ...', ' ') #}
{% macro our_views() %}
    {%- set names = graph.nodes.values() | selectattr('package_name', 'eq', 'finhealth') | map(attribute='alias') -%}
    string_to_array({{ text((names | list + former_views()) | join(' ')) }}, ' ')
{%- endmacro %}


{# our_schemas()  →  array[to_regnamespace('"finhealth_internal"'), to_regnamespace('"finhealth"')] #}
{% macro our_schemas() -%}
    array[
        to_regnamespace({{ text(adapter.quote(internal_schema())) }}),
        to_regnamespace({{ text(adapter.quote(described('features').schema)) }})
    ]
{%- endmacro %}


{# The statements that drop the retired and former views that nothing reads, and the function that such views called. #}
{% macro drop_retired_views() %}
    {%- set former_function = 'null' if is_package() else text(installed('command_models()')) %}
    {%- set arguments = [our_schemas(), 'array[' ~ text_list(former_views()) ~ ']', former_function] %}
    {{ call_routine('drop_retired_views', arguments) }}
{% endmacro %}


{# The names of the views that still read a retired one. #}
{% macro readers_of_retired_views() %}
    {%- set query %}
        select distinct reader.relname
        from pg_class as retired
        inner join pg_depend on refobjid = retired.oid
        inner join pg_rewrite on objid = pg_rewrite.oid
        inner join pg_class as reader on reader.oid = ev_class
        where retired.relnamespace = any({{ our_schemas() }}) and retired.relname ~ '__retired_[0-9]+$'
    {% endset -%}
    {{ return(select_rows(query) | map('first') | list) }}
{% endmacro %}
