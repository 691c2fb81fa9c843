{#
    DuckDB's forms of the macros in contracts.sql, and its materialisation.
    In DuckDB a bare numeric has three decimals, a float has 4 bytes, 15 / 10 is 1.5, and 1 / 0 is infinite.
#}

{% macro duckdb__dialect() %}{{ return('duckdb') }}{% endmacro %}

{% macro duckdb__type_name(kind) %}{{ 'timestamptz' if kind == 'timestamp' else kind }}{% endmacro %}

{% macro duckdb__fenced(query) %}({{ query }}){% endmacro %}

{% macro duckdb__session_setting(name) %}{{ null_of('text') }}{% endmacro %}

{# A relation may also be a file, as 'accounts.parquet' or read_parquet('accounts/*'). #}
{% macro duckdb__columns_of(relation) -%}
    {%- set name = relation | string -%}
    {%- set lookup -%}
        select 1 from information_schema.tables
        where ends_with(
            lower(concat('.', table_catalog, '.', table_schema, '.', table_name)),
            lower({{ text('.' ~ name.replace('"', '')) }})
        )
    {%- endset -%}
    {%- set is_found = "'" in name or select_rows(lookup) -%}
    {{ return(select_rows('describe select * from ' ~ name) | map('first') | list if is_found else []) }}
{%- endmacro %}

{% macro duckdb__attach_parquet(relation, folder) -%}
    {%- set files = text(folder ~ '/*.parquet') -%}
    {%- do run_query('create or replace view ' ~ relation ~ ' as select * from read_parquet(' ~ files ~ ')') -%}
{%- endmacro %}

{# A plain cast would make 123456789012.339998720 of 123456789012.34. The way through text is exact, but slow. #}
{% macro duckdb__as_decimal(value) -%}
    case
        when {{ value }} = trunc({{ value }}) then cast(cast({{ value }} as bigint) as decimal(25, 9))
        else cast(cast({{ value }} as text) as decimal(25, 9))
    end
{%- endmacro %}

{% macro duckdb__stable_sum(value) %}cast(sum(cast({{ value }} as decimal(38, 12))) as double){% endmacro %}

{# NaN is above every number, so it carries an unknown through greatest without repeating the formula. #}
{% macro duckdb__at_least(value, bound) -%}
    {%- set nan = "cast('NaN' as double)" -%}
    nullif(greatest(coalesce({{ value }}, {{ nan }}), coalesce({{ bound }}, {{ nan }})), {{ nan }})
{%- endmacro %}

{% macro duckdb__at_most(value, bound) %}(-{{ at_least('-(' ~ value ~ ')', '-(' ~ bound ~ ')') }}){% endmacro %}

{% macro duckdb__quotient(value, divisor) %}{{ value }} // {{ divisor }}{% endmacro %}

{% macro duckdb__filing_key(id, date) %}cast(hash({{ id }}, {{ date }}) >> 1 as bigint){% endmacro %}

{% macro duckdb__text(value) %}'{{ value | replace("'", "''") }}'{% endmacro %}

{% macro duckdb__matches(value, pattern) %}regexp_matches({{ value }}, '{{ pattern }}'){% endmacro %}

{% macro duckdb__replace_matches(value, pattern, replacement) -%}
    regexp_replace({{ value }}, '{{ pattern | replace('[:alnum:]', '\\pL\\pN') }}', '{{ replacement }}', 'g')
{%- endmacro %}

{% macro duckdb__distinct_texts(value) %}string_agg(distinct {{ value }}, ',' order by {{ value }}){% endmacro %}

{% macro duckdb__today() %}current_date{% endmacro %}

{% macro duckdb__right_now() %}now(){% endmacro %}

{% macro duckdb__year_of(date) %}cast(year({{ date }}) as integer){% endmacro %}

{% macro duckdb__days_between(first, last) %}cast({{ last }} - {{ first }} as integer){% endmacro %}

{% macro duckdb__add_months(date, months) -%}
    cast({{ date }} + to_months(cast({{ months }} as integer)) as date)
{%- endmacro %}

{% macro duckdb__integers(first, last) -%}
    select cast(n as integer) as n from generate_series({{ first }}, {{ last }}) as series (n)
{%- endmacro %}

{% macro duckdb__unpivot_rows(alias, columns, rows) -%}
    cross join lateral (
        select
        {%- for place in range(columns | length) %}
            unnest({{ array_of(rows | map(attribute=place)) }}){{ ',' if not loop.last }}
        {%- endfor %}
    ) as {{ alias }} ({{ columns | join(', ') }})
{%- endmacro %}

{% macro duckdb__rows_of(names, values) -%}
    cross join lateral (select unnest({{ names }}), unnest({{ values }})) as parts (term, contribution)
{%- endmacro %}

{% macro duckdb__array_of(elements) %}[{{ elements | join(', ') }}]{% endmacro %}

{% macro duckdb__comma_list(value) %}string_split({{ value }}, ','){% endmacro %}

{% macro duckdb__element_of(array, place) %}({{ array }})[{{ place }}]{% endmacro %}

{% macro duckdb__is_element(value, array) %}list_contains({{ array }}, {{ value }}){% endmacro %}

{% macro duckdb__have_overlap(first, second) %}list_has_any({{ first }}, {{ second }}){% endmacro %}

{% macro duckdb__sorted_array(value) %}list_sort(list({{ value }}) filter (where {{ value }} is not null)){% endmacro %}

{% macro duckdb__count_up_to(value, array) -%}
    case
        when {{ value }} is not null
            then cast(len(list_filter({{ array }}, lambda element: element <= {{ value }})) as integer)
    end
{%- endmacro %}

{% macro duckdb__percentiles(value, shares) -%}
    quantile_cont(cast({{ value }} as double), cast({{ array_of(shares) }} as double[]))
{%- endmacro %}

{# DuckDB's own percentile_disc rounds the place otherwise. #}
{% macro duckdb__discrete_percentile(value, share, descending, where) -%}
    {{ percentile_by_sorting(value, share, descending, where) }}
{%- endmacro %}

{% macro duckdb__quantiles(value) -%}
    list_select({{ sorted_array(typed(value, 'double')) }}, list_transform(
        range(1, 201), lambda n: cast(ceil((n - 0.5) / cast(200 as double) * count({{ value }})) as bigint)
    ))
{%- endmacro %}

{% macro duckdb__json_object(members) %}json_object({{ members | join(', ') }}){% endmacro %}

{% macro duckdb__json_of_pairs(key, value) %}json_group_object({{ key }}, {{ value }}){% endmacro %}

{% macro duckdb__json_member(object, path) %}json_extract({{ object }}, {{ duckdb_json_path(path) }}){% endmacro %}

{% macro duckdb__json_text(object, path) %}json_extract_string({{ object }}, {{ duckdb_json_path(path) }}){% endmacro %}

{% macro duckdb__json_text_by(object, key) %}json_extract_string({{ object }}, '$."' || {{ key }} || '"'){% endmacro %}

{% macro duckdb__json_words(object, path) -%}
    nullif(array_to_string(json_extract_string({{ json_member(object, path) }}, '$[*]'), ','), '')
{%- endmacro %}

{# As JSON, a text keeps its quotes, and so is no number. #}
{% macro duckdb__json_double(object, path) -%}
    try_cast(cast({{ json_member(object, path) }} as text) as double)
{%- endmacro %}

{% macro duckdb__json_sum(object, pattern) -%}
    cast(list_sum(list_transform(
        list_filter(json_keys({{ object }}), lambda code: {{ matches('code', pattern) }}),
        lambda code: cast({{ json_text_by(object, 'code') }} as decimal(25, 9))
    )) as double)
{%- endmacro %}

{% macro duckdb__json_rows(alias, object) %}cross join lateral json_each({{ object }}) as {{ alias }}{% endmacro %}

{% macro duckdb__json_elements(alias, array) -%}
    cross join lateral (select unnest(cast({{ array }} as json[]))) as {{ alias }} (value)
{%- endmacro %}

{# duckdb_json_path(['years', 0])  →  '$."years"[0]' #}
{% macro duckdb_json_path(path) -%}
    '${% for step in steps_of(path) %}{{ '."' ~ step ~ '"' if step is string else [step] }}{% endfor %}'
{%- endmacro %}


{# A model that is stored becomes a table, and any other a view. Replacing either leaves the views above it in place. #}
{% materialization stable_view, adapter='duckdb' %}
    {%- set mode = storage_mode(config.get('meta')) if is_stored(model) else 'live' -%}
    {%- set existing = load_cached_relation(this) -%}
    {%- set is_kept = existing and existing.is_table and (mode == 'frozen' or mode == 'stored' and is_dry_run()) -%}
    {%- set relation = this.incorporate(type='table' if is_kept or mode != 'live' and not is_dry_run() else 'view') -%}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main') %}
        {%- if is_kept %}
        select 1
        {%- else %}
        {% if existing and existing.type != relation.type %}drop {{ existing.type }} {{ existing }};{% endif %}
        create or replace {{ relation.type }} {{ relation }} as {{ sql }}
        {%- endif %}
    {% endcall %}
    {% do persist_docs(relation, model) %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
