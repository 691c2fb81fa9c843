{#
    On Spark a stored model is a plain table. So are the amounts and the models' inputs: Spark has no indexes,
    so each pass over the filings would shuffle them through the same joins again.
#}
{% materialization stable_view, adapter='spark' %}
    {%- set mode = 'stored' if model.name in ('int_amounts', 'int_model_inputs') else 'live' -%}
    {%- set mode = storage_mode(config.get('meta')) if is_stored(model) else mode -%}
    {%- set existing = load_cached_relation(this) -%}
    {%- if (mode == 'frozen' or mode == 'stored' and is_dry_run()) and existing and not existing.is_view -%}
        {% do add_later_keys(existing) if mode == 'frozen' %}
        {% call statement('main') %}select 1{% endcall %}
        {{ return({'relations': [existing]}) }}
    {%- endif -%}
    {{ return(spark_relation(sql, is_view=mode == 'live' or is_dry_run())) }}
{% endmaterialization %}


{#
    Builds a query as a table or a view, with dbt-spark's own materialisations. A metastore limits the text of a view,
    Derby's to 32,700 characters, so a longer one is a table.
#}
{% macro spark_relation(query, is_view) %}
    {%- if is_view and query | length <= var('finhealth_longest_view', 32600) -%}
        {{ return(dbt.materialization_view_spark()) }}
    {%- endif -%}
    {#- By default Spark spends minutes deriving facts about our many columns, and sorts all values at 128 groups. -#}
    {%- set ours = {
        'spark.sql.constraintPropagation.enabled': 'false',
        'spark.sql.objectHashAggregate.sortBased.fallbackThreshold': 2048,
    } -%}
    {%- set theirs = {} -%}
    {%- for option, value in ours.items() -%}
        {%- do theirs.update({option: run_query('set ' ~ option).rows[0][1]}) -%}
        {%- do run_query('set ' ~ option ~ ' = ' ~ value) -%}
    {%- endfor -%}
    {%- set result = dbt.materialization_table_spark() -%}
    {%- for option, value in theirs.items() %}{% do run_query('set ' ~ option ~ ' = ' ~ value | lower) %}{% endfor -%}
    {{ return(result) }}
{% endmacro %}


{# Gives a frozen table of an earlier release its later_keys. The old rows are dropped only once they are copied. #}
{% macro add_later_keys(frozen) %}
    {%- set lacking = later_keys().items() | rejectattr(0, 'in', columns_of(frozen)) | map('reverse') -%}
    {%- set added = lacking | map('join', ' as ') | join(', ') -%}
    {%- set former = frozen.replace_path(identifier=frozen.identifier ~ '__former') -%}
    {%- if added -%}
        {%- do run_query('alter table ' ~ frozen ~ ' rename to ' ~ former) -%}
        {%- do run_query('create table ' ~ frozen ~ ' using parquet as select *, ' ~ added ~ ' from ' ~ former) -%}
        {%- do run_query('drop table ' ~ former) -%}
    {%- endif -%}
{% endmacro %}


{#
    Inserts a seed's rows. dbt finds this name here first, for our seeds alone. Through a Spark session, its own macro
    writes an empty cell as 'None' and fails on an apostrophe.
#}
{% macro load_csv_rows(model, agate_table) %}
    {%- if dialect() != 'spark' %}{{ return(dbt.load_csv_rows(model, agate_table)) }}{% endif -%}
    {%- set insert -%}
        insert into {{ this }} values
        {%- for row in agate_table.rows %} (
            {%- for cell in row -%}
                {{ 'null' if cell is none else text(cell) if cell is string else cell }}{{ ', ' if not loop.last }}
            {%- endfor -%}
        ){{ ',' if not loop.last }}
        {%- endfor %}
    {%- endset -%}
    {%- do run_query(insert) -%}
    {{ return(insert) }}
{% endmacro %}
