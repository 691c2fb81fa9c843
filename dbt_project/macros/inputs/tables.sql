{#
    Every model reads its input through table(NAME). That is the table that finhealth installs, unless variables
    make this a package on the user's own tables. Then it is a query that gives their table our columns.
    table('filings')  →  "finhealth"."filings", or (select cast(nr as text) as company_id, ... from raw.accounts)
#}
{% macro table(name) -%}
    {%- if not is_package() -%}
        {{ return(source('finhealth', name) | string) }}
    {%- elif name == 'models' and (var('finhealth_active_models', none) is not none or not locate(name)) -%}
        {{ return(models_from_variable() | trim) }}
    {%- endif -%}
    {{ return(in_our_shape(name) | trim) }}
{%- endmacro %}


{# Whether this project is a package on a user's own tables or on an export. #}
{% macro is_package() %}
    {{ return(var.has_var('finhealth_filings') or var.has_var('finhealth_parquet')) }}
{% endmacro %}


{#
    Where a table is, and under which name's variable its columns are mapped. None for a table that is not given.
    With only finhealth_filings: raw.accounts, locate('statements')  →  ('raw.accounts', 'filings')
#}
{% macro locate(name) %}
    {%- set is_registry = name in registry_tables() -%}
    {%- set has_export, has_own_filings = var.has_var('finhealth_parquet'), var.has_var('finhealth_filings') -%}
    {%- if name == 'paper_benchmarks' -%}
        {{ return((ref('finhealth', name), name)) }}
    {%- elif var('finhealth_' ~ name, none) -%}
        {{ return((var('finhealth_' ~ name), name)) }}
    {%- elif has_export and (is_registry or not has_own_filings) -%}
        {%- set schema = ref('finhealth', 'stg_export').schema -%}
        {{ return((schema ~ '.export_' ~ name, name) if is_exported(name, schema) else none) }}
    {%- elif name in ('statements', 'filing_extras', 'companies') -%}
        {{ return((var('finhealth_filings'), 'filings')) }}
    {%- elif is_registry and is_on('exported_seeds') -%}
        {{ return((ref('finhealth_' ~ name), name)) }}
    {%- elif name in ('model_versions', 'coefficients', 'model_classes') -%}
        {{ return((ref('finhealth', 'published_' ~ name), name)) }}
    {%- endif -%}
    {{ return(none) }}
{% endmacro %}


{# Whether the export has a table. See ledger_tables. #}
{% macro is_exported(name, schema) %}
    {{ return(name not in ledger_tables() or 'items' in columns_of(schema ~ '.export_exposures')) }}
{% endmacro %}


{# Makes the relations export_companies, export_filings and so on, which `locate` names. #}
{% macro attach_export() %}
    {%- for name in input_columns() if execute and name != 'paper_benchmarks' -%}
        {%- if is_exported(name, this.schema) -%}
            {%- do attach_parquet(this.schema ~ '.export_' ~ name, var('finhealth_parquet') ~ '/' ~ name) -%}
        {%- endif -%}
    {%- endfor -%}
{% endmacro %}


{# Whether the amounts are columns of the user's table of filings. #}
{% macro amounts_are_in_filings() %}
    {{ return(is_package() and locate('statements')[1] == 'filings') }}
{% endmacro %}


{#
    A subquery for the table `models`, from a variable that lists NAME for the newest version, or NAME@VERSION.
    The models of finhealth_primary_models and finhealth_foreign_models are active too.
#}
{% macro models_from_variable() %}
    {%- set wanted = var('finhealth_active_models', ['nbb_2011']) -%}
    {%- set wanted = [wanted] if wanted is string else wanted | list -%}
    {%- set named = wanted | map('replace', '@', ' ') | join(' ') -%}
    {%- do wanted.extend(primary_models() | reject('in', named.split())) if var.has_var('finhealth_primary_models') -%}
    {%- do wanted.extend(foreign_models() | reject('in', named.split())) if var.has_var('finhealth_foreign_models') -%}
    {%- set names = text_list(wanted) %}
    (select model, max(
        case when model in ({{ names }}) or concat(model, '@', model_version) in ({{ names }}) then model_version end
    ) as active_version from {{ table('model_versions') }} as versions group by model)
{% endmacro %}


{# The rows of a query. There are none while dbt only parses. #}
{% macro select_rows(query) -%}
    {{ return(run_query(query).rows | list if execute else []) }}
{%- endmacro %}


{# The same for a query on the registry, whose seeds don't exist yet when a new project is only compiled. #}
{% macro registry_rows(query, name='model_versions') -%}
    {%- set exists = not is_package() or locate(name) and columns_of(locate(name)[0]) -%}
    {{ return(select_rows(query) if exists else []) }}
{%- endmacro %}


{# read_table('settings', 'name, value')  →  [('minimum_peers', '10'), ...] #}
{% macro read_table(name, columns, condition='true') -%}
    {{ return(registry_rows(
        'select ' ~ columns ~ ' from ' ~ table(name) ~ ' as stored where ' ~ condition ~ ' order by 1', name
    )) }}
{%- endmacro %}
