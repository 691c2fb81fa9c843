{# The company that a filing's reasons compare it with. #}

{#
    How to read a feature of that company, after join_medians. It is the median of the filing's year and country, else
    that of the model's training rows, else the typical value that its study declares.
#}
{% macro median_row() %}coalesce(yearly.median_COLUMN, trained.median_COLUMN){% endmacro %}


{#
    The joins that give `yearly` and `trained`. Grouping reads each number once, and lets PostgreSQL drop a join
    that is not used. The medians of the models in use are stored. Those of any other are computed in the query.

        left join (select fiscal_year, peer_country, max(medians -> 'age') as median_age ... group by ...) as yearly
        left join (select model_version, coalesce(max(sample -> 'medians' -> 'age'), 12) as median_age ...) as trained
#}
{% macro join_medians(form, form_reasons) %}
    {%- set is_stored_form, is_flagship = form.model in models_in_use(), form.model == 'nbb_2011' -%}
    {%- set path = [form_name(form)] if is_stored_form else [] -%}
    {#- Statistics that the first release froze have no JSON, but a column for each of the flagship's medians. -#}
    {%- set frozen = built_columns('median_companies') if is_flagship and is_stored_form else [] -%}
    {%- set by_year, by_version = ['fiscal_year', 'peer_country'], ['model_version'] -%}
    {%- for reason in form_reasons %}{% for column in reason.columns -%}
        {%- set yearly = json_double('medians', path + [column]) -%}
        {%- if column in frozen -%}
            {%- set yearly = 'case when medians is null then ' ~ column ~ ' else ' ~ yearly ~ ' end' -%}
        {%- endif -%}
        {%- do by_year.append('max(' ~ yearly ~ ') as median_' ~ column) -%}
        {%- set choices = [typed(typical_of(column, reason), 'double')] -%}
        {#- A fit knows only its own features. The flagship keeps its paper's median company in every version. -#}
        {%- if not reason.columns[1:] and not is_flagship -%}
            {%- set trained = json_double('versions.sample', ['medians', reason.factors[column].feature]) -%}
            {%- do choices.insert(0, 'max(' ~ trained ~ ')') -%}
        {%- endif -%}
        {%- do by_version.append('coalesce(' ~ choices | join(', ') ~ ') as median_' ~ column) -%}
    {%- endfor %}{% endfor %}
    left join (
        select {{ by_year | join(', ') }}
        {%- if is_stored_form %}
        from {{ ref('finhealth', 'median_companies') }}
        where {{ json_member('medians', path) }} is not null{{ ' or medians is null' if frozen }}
        {%- else %}
        from ({{ yearly_medians(form, form_reasons) }}) as years
        {%- endif %}
        group by fiscal_year, peer_country
    ) as yearly on {{ same_peers('features', 'yearly') }}
    left join (
        select {{ by_version | join(', ') }}
        from {{ table('model_versions') }} as versions
        where model = '{{ form.model }}'
        group by model_version
    ) as trained on weights.model_version = trained.model_version
{% endmacro %}


{#
    The median company's value of one column of a reason, as an aggregate. It is a value that occurs, and every column
    of a reason takes it from the same end, so that a logarithm or a dummy agrees with the value that is shown.

    median_of('log_age', reason)  →  percentile_disc(0.5) within group (order by log_age)
    median_of('is_medium', reason)  →  cast(percentile_disc(0.5) within group (order by size_class) between 2 and 2 ...)
#}
{% macro median_of(column, reason) -%}
    {%- set typical = reason.features[column] -%}
    {%- if typical is sequence and typical is not string -%}
        {{ dummy(median_of(reason.shown, reason) ~ ' between ' ~ typical | join(' and ')) }}
    {%- else -%}
        {%- set is_reversed = reason.sign * reason.factors.get(column, {}).get('sign', 0) < 0 -%}
        {%- set counted = [reason.needs ~ ' > 0'] if reason.needs else [] -%}
        {%- for code in reason.factors.get(column, {}).get('codes', []) -%}
            {%- do counted.append(column ~ ' <> ' ~ typed(code.knots[0], 'double')) -%}
        {%- endfor -%}
        {{ discrete_percentile(column, 0.5, is_reversed, counted | join(' and ')) }}
    {%- endif -%}
{%- endmacro %}


{# Its value for a typical company. typical_of('is_medium', reason)  →  cast(2 between 2 and 2 as integer) #}
{% macro typical_of(column, reason) -%}
    {%- set typical = reason.features[column] -%}
    {%- if typical is sequence and typical is not string -%}
        {{ dummy(reason.features[reason.shown] ~ ' between ' ~ typical | join(' and ')) }}
    {%- else -%}
        {{ typical }}
    {%- endif -%}
{%- endmacro %}


{#
    A query for the median company of each year and country in which a form covers enough filings. Its rows are like

        fiscal_year  peer_country  medians
        2020         BE            {"age": 14, "log_age": 2.639, ...}

    The population nbb is Belgian, which spares sorting its filings by country.
#}
{% macro yearly_medians(form, form_reasons) %}
    {%- set members, used = [], factors_of(form) | map(attribute='column') | unique | list -%}
    {%- for reason in form_reasons %}{% for column in reason.columns -%}
        {%- do members.append(text(column) ~ ', ' ~ median_of(column, reason)) -%}
    {%- endfor %}{% endfor %}
    {%- set is_belgian = form.population == 'nbb' %}
    select fiscal_year, {{ typed("'BE'", 'text') ~ ' as ' if is_belgian }}peer_country,
        {{ json_object(members) }} as medians
    from {{ feature_source(form) }}
    where {{ form.population }}_exclusions is null and {{ form.population }}_missing is null
    {%- if is_belgian %}
        and has_nbb_inputs
    {%- else %}
        and 3 * (0{% for column in used %} + {{ dummy(column_sql(column) ~ ' is not null') }}{% endfor %})
        > {{ used | length }}
    {%- endif %}
    group by fiscal_year{{ ', peer_country' if not is_belgian }}
    having count(*) >= {{ setting('minimum_peers') }}
{% endmacro %}


{# The key of a form in median_companies: nbb_2011/nbb//none/logit/score #}
{% macro form_name(form) -%}
    {% for column in form_columns() %}{{ form[column] }}{{ '/' if not loop.last }}{% endfor %}
{%- endmacro %}
