{#
    The reasons that the studies declare, by name. models/studies/README.md has the keys. Each also gets `shown`, the
    first of its features, and `unclipped`, the column that holds that one before winsorisation.

    declared_reasons()  →  {'cash': {'label': 'Cash / current assets', 'shown': 'cash_to_current_assets', ...}, ...}
#}
{% macro declared_reasons() %}
    {%- set reasons_by_name = {} -%}
    {%- for study in studies() -%}
        {%- set features = study_features(study) -%}
        {%- for name, reason in described('int_' ~ study).config.meta.get('reasons', {}).items() -%}
            {%- set shown = reason.features | first -%}
            {%- set facts = features.get(shown, {}) -%}
            {%- do reasons_by_name.update({name: dict(
                reason, name=name, shown=shown, unclipped='raw_' ~ shown if 'bounds' in facts else shown,
                sign=facts.get('sign', 0), assumes=facts.get('assumes', [])
            )}) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(reasons_by_name) }}
{% endmacro %}


{#
    The reasons among which a form's score is shared. Each lists the form's `factors` that belong to it, by column.
    A feature that no study lists is a reason of its own. A form that reads a ratio only as raw_NAME shows that.
    `columns` are those that have a median, so a category has none.

    reasons_of(form, declared_reasons())  →  [{'name': 'cash', 'factors': {'log_cash_to_current_assets': ...}, ...}]
#}
{% macro reasons_of(form, declared) %}
    {%- set by_column, found = {}, {} -%}
    {%- for reason in declared.values() -%}
        {%- do by_column.update({}.fromkeys(reason.features | list + [reason.unclipped], reason)) -%}
    {%- endfor -%}
    {%- for factor in factors_of(form) -%}
        {%- set reason = by_column.get(factor.column) or dict(
            name=factor.column, shown=factor.column, unclipped=factor.column, features={factor.column: 0}, sign=0,
            assumes=factor.get('assumes', [])
        ) -%}
        {%- do found.setdefault(reason.name, dict(reason, factors={})).factors.update({factor.column: factor}) -%}
    {%- endfor -%}
    {%- for reason in found.values() -%}
        {%- do reason.update(features=dict(reason.features, **{reason.unclipped: reason.features[reason.shown]})) -%}
        {%- do reason.update(shown=reason.unclipped) if reason.factors | list == [reason.unclipped] -%}
        {%- set columns = ([reason.shown] + reason.factors | list) | unique | list -%}
        {%- do reason.update(columns=[] if reason.shown.startswith('level_') else columns) -%}
    {%- endfor -%}
    {{ return(found.values() | list) }}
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
        percentile_disc(0.5) within group (order by {{ column }}{{ ' desc' if is_reversed }})
        {{- ' filter (where ' ~ counted | join(' and ') ~ ')' if counted }}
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


{# The key of a form in median_companies: 'nbb_2011/nbb//none/logit/score' #}
{% macro form_name(form) -%}
    '{% for column in form_columns() %}{{ form[column] }}{{ '/' if not loop.last }}{% endfor %}'
{%- endmacro %}
