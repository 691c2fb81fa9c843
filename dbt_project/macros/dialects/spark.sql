{# Spark's forms of the macros in contracts.sql, and its materialisation. #}

{% macro spark__dialect() %}{{ return('spark') }}{% endmacro %}

{% macro spark__type_name(kind) %}{{ 'string' if kind in ('text', 'json') else kind }}{% endmacro %}

{% macro spark__fenced(query) %}({{ query }}){% endmacro %}

{% macro spark__session_setting(name) %}{{ null_of('text') }}{% endmacro %}

{% macro spark__columns_of(relation) -%}
    {%- set name = relation | string -%}
    {%- if not execute -%}
        {{ return([]) }}
    {%- elif name.startswith('parquet.`') -%}
        {{ return(run_query('select * from ' ~ name ~ ' limit 0').column_names | list) }}
    {%- endif -%}
    {%- set parts = name.replace('`', '').rsplit('.', 1) -%}
    {%- set is_found = parts | length == 1 or (
        ('.' in parts[0] or select_rows('show schemas like ' ~ text(parts[0])))
        and select_rows('show tables in ' ~ parts[0] ~ ' like ' ~ text(parts[1]))
    ) -%}
    {{ return(select_rows('show columns in ' ~ name) | map('first') | list if is_found else []) }}
{%- endmacro %}

{# An external table, since Spark would inspect a path again for each view above it. #}
{% macro spark__attach_parquet(relation, folder) -%}
    {%- do run_query('drop table if exists ' ~ relation) -%}
    {%- do run_query('create table ' ~ relation ~ ' using parquet location ' ~ text(folder)) -%}
{%- endmacro %}

{# It leaves room for the carries of a long sum. #}
{% macro spark__as_decimal(value) %}cast({{ value }} as decimal(25, 9)){% endmacro %}

{% macro spark__stable_sum(value) %}cast(sum(cast({{ value }} as decimal(38, 10))) as double){% endmacro %}

{# NaN is above every number, so it carries an unknown through greatest without repeating the formula. #}
{% macro spark__at_least(value, bound) -%}
    nanvl(greatest(coalesce({{ value }}, double('NaN')), coalesce({{ bound }}, double('NaN'))), null)
{%- endmacro %}

{% macro spark__at_most(value, bound) %}(-{{ at_least('-(' ~ value ~ ')', '-(' ~ bound ~ ')') }}){% endmacro %}

{% macro spark__quotient(value, divisor) %}cast({{ value }} div {{ divisor }} as integer){% endmacro %}

{% macro spark__filing_key(id, date) %}xxhash64({{ id }}, {{ date }}){% endmacro %}

{# Spark would fill in a ${variable} even between quotes. #}
{% macro spark__text(value) -%}
    '{{ value | replace('\\', '\\\\') | replace("'", "\\'") | replace('$', '\\u0024') }}'
{%- endmacro %}

{% macro spark__matches(value, pattern) %}{{ value }} rlike '{{ pattern }}'{% endmacro %}

{% macro spark__replace_matches(value, pattern, replacement) -%}
    regexp_replace({{ value }}, r'{{ pattern | replace('[:alnum:]', '\\pL\\pN') }}', '{{ replacement }}')
{%- endmacro %}

{% macro spark__distinct_texts(value) -%}
    case when count({{ value }}) > 0 then array_join(sort_array(collect_set({{ value }})), ',') end
{%- endmacro %}

{% macro spark__today() %}current_date(){% endmacro %}

{% macro spark__right_now() %}current_timestamp(){% endmacro %}

{% macro spark__year_of(date) %}year({{ date }}){% endmacro %}

{% macro spark__days_between(first, last) %}datediff({{ last }}, {{ first }}){% endmacro %}

{% macro spark__add_months(date, months) %}add_months({{ date }}, {{ months }}){% endmacro %}

{% macro spark__integers(first, last) %}select explode(sequence({{ first }}, {{ last }})) as n{% endmacro %}

{% macro spark__unpivot_rows(alias, columns, rows) -%}
    cross join lateral inline(array(
        {%- for row in rows %}
        named_struct(
            {%- for value in row %}'{{ columns[loop.index0] }}', {{ value }}{{ ', ' if not loop.last }}{% endfor -%}
        ){{ ',' if not loop.last }}
        {%- endfor %}
    )) as {{ alias }} ({{ columns | join(', ') }})
{%- endmacro %}

{% macro spark__rows_of(names, values) -%}
    lateral view inline(arrays_zip({{ names }}, {{ values }})) parts as term, contribution
{%- endmacro %}

{% macro spark__array_of(elements) %}array({{ elements | join(', ') }}){% endmacro %}

{% macro spark__comma_list(value) %}split({{ value }}, ','){% endmacro %}

{% macro spark__element_of(array, place) %}try_element_at({{ array }}, cast({{ place }} as integer)){% endmacro %}

{% macro spark__is_element(value, array) %}array_contains({{ array }}, {{ value }}){% endmacro %}

{% macro spark__have_overlap(first, second) %}arrays_overlap({{ first }}, {{ second }}){% endmacro %}

{% macro spark__sorted_array(value) -%}
    case when count({{ value }}) > 0 then sort_array(collect_list({{ value }})) end
{%- endmacro %}

{% macro spark__count_up_to(value, array) -%}
    case when {{ value }} is not null then array_size(filter({{ array }}, element -> element <= {{ value }})) end
{%- endmacro %}

{% macro spark__percentiles(value, shares) %}percentile({{ value }}, {{ array_of(shares) }}){% endmacro %}

{# Spark's own percentile_disc takes only numbers, and makes them doubles. #}
{% macro spark__discrete_percentile(value, share, descending, where) -%}
    {{ percentile_by_sorting(value, share, descending, where) }}
{%- endmacro %}

{% macro spark__quantiles(value) -%}
    case when count({{ value }}) > 0 then transform(sequence(1, 200), n -> {{ element_of(
        sorted_array(typed(value, 'double')), 'ceil((n - 0.5) / 200d * count(' ~ value ~ '))'
    ) }}) end
{%- endmacro %}

{% macro spark__json_object(members) %}to_json(named_struct({{ members | join(', ') }})){% endmacro %}

{% macro spark__json_of_pairs(key, value) -%}
    {%- set quoted = "trim(both '[]' from to_json(array(" ~ key ~ ")))" -%}
    concat('{', concat_ws(',', collect_list(concat({{ quoted }}, ':', {{ value }}))), '}')
{%- endmacro %}

{% macro spark__json_member(object, path) %}{{ json_text(object, path) }}{% endmacro %}

{% macro spark__json_text(object, path) %}get_json_object({{ object }}, {{ spark_json_path('$', path) }}){% endmacro %}

{% macro spark__json_text_by(object, key) %}get_json_object({{ object }}, concat("$['", {{ key }}, "']")){% endmacro %}

{% macro spark__json_words(object, path) -%}
    nullif(array_join(from_json({{ json_member(object, path) }}, 'array<string>'), ','), '')
{%- endmacro %}

{# A text keeps its quotes in a JSON array, and so is no number. #}
{% macro spark__json_double(object, path) -%}
    try_cast(get_json_object(concat('[', {{ object }}, ']'), {{ spark_json_path('$[*]', path) }}) as double)
{%- endmacro %}

{% macro spark__json_sum(object, pattern) -%}
    aggregate(
        map_values(map_filter(
            from_json({{ object }}, 'map<string, double>'), (code, amount) -> code rlike '{{ pattern }}'
        )),
        double(null),
        (so_far, amount) -> coalesce(so_far, 0) + amount
    )
{%- endmacro %}

{% macro spark__json_rows(alias, object) -%}
    cross join lateral explode(from_json({{ object }}, 'map<string, double>')) as {{ alias }} (key, value)
{%- endmacro %}

{% macro spark__json_elements(alias, array) -%}
    cross join lateral explode(from_json({{ array }}, 'array<string>')) as {{ alias }} (value)
{%- endmacro %}

{# spark_json_path('$', ['years', 0])  →  "$['years'][0]" #}
{% macro spark_json_path(root, path) -%}
    "{{ root }}{% for step in steps_of(path) %}[{{ text(step) if step is string else step }}]{% endfor %}"
{%- endmacro %}


{#
    Spark's exact percentile keeps every distinct value in memory. So a first pass brackets each percentile within
    0.001, ten times the error of its sketch, and the values are clipped to that bracket. The result stays exact.
    It works in long form, because Spark takes minutes to compile a hundred aggregates.
#}
{% macro spark__yearly_percentiles(names, relation, condition, lower, upper, and_country) %}
    {%- set edges = [[0, lower - 0.001] | max, lower + 0.001, upper - 0.001, [1, upper + 0.001] | min] %}
    with members as (
        select fiscal_year, feature, value{{ and_country }}
        from (
            select {% for name in names %}raw_{{ name }} as {{ name }}, {% endfor %}fiscal_year{{ and_country }}
            from {{ relation }}
            where {{ condition }}
        ) unpivot include nulls (value for feature in ({{ names | join(', ') }}))
    ),

    brackets as (
        select
            fiscal_year,
            feature{{ and_country }},
            case
                when count(value) > 10000 then approx_percentile(value, {{ array_of(edges) }}, 10000)
                else array(-1e300, 1e300, -1e300, 1e300)
            end as near
        from members
        group by fiscal_year, feature{{ and_country }}
    )

    select /*+ broadcast(brackets) */
        fiscal_year,
        count(value) as filings,
        percentile({{ clip('value', 'near[0]', 'near[1]') }}, {{ lower }}) as lower_bound,
        percentile({{ clip('value', 'near[2]', 'near[3]') }}, {{ upper }}) as upper_bound,
        feature{{ and_country }}
    from members
    inner join brackets using (fiscal_year, feature{{ and_country }})
    group by fiscal_year, feature{{ and_country }}
{% endmacro %}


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
