-- Makes each folder of an export an external table, since Spark would inspect a path again for each view above it.
{% set names = input_columns() | reject('eq', 'paper_benchmarks') | list %}
{% set hooks = [] %}
{% for name in names %}
    {% do hooks.extend([
        'drop table if exists {{ this.schema }}.export_' ~ name,
        'create table {{ this.schema }}.export_' ~ name ~ ' using parquet location '
        ~ "{{ text(var('finhealth_parquet') ~ '/" ~ name ~ "') }}",
    ]) %}
{% endfor %}
{{ config(enabled=var.has_var('finhealth_parquet'), pre_hook=hooks) }}
select {{ text(var('finhealth_parquet', '')) }} as folder
