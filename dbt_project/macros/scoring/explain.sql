{#
    How a factor of the flagship is put to people, from models/analysis/internal/int_explained.yml:
    the reason that it belongs to, the column to show, and the words for a higher and a lower value.
    A feature that is not listed there is a reason of its own.
#}
{% macro wording(factor) %}
    {%- set plain = dict(
        reason=factor.feature, shown=factor.column, median=0, shown_median=0,
        higher='A higher ' ~ factor.feature, lower='A lower ' ~ factor.feature
    ) -%}
    {{ return(described('int_explained').config.meta.wording.get(factor.feature, plain)) }}
{% endmacro %}


{#
    The columns that explaining the flagship reads, each with its value for the paper's median company.
    explained_columns(form)  →  {'size_class': 2, 'log_age': 'ln(12)', 'age': 12, ...}
#}
{% macro explained_columns(form) %}
    {%- set columns = {'size_class': 2} -%}
    {%- for factor in factors_of(form) -%}
        {%- set words = wording(factor) -%}
        {%- do columns.update({factor.column: words.median, words.shown: words.shown_median}) -%}
    {%- endfor -%}
    {{ return(columns) }}
{% endmacro %}


{#
    A query that shares the distance between a filing's flagship score and a reference among reasons. It has a row for
    each filing and reason, with the columns of score_reasons and those in `carried`.
    The relation `compared` has the explained columns, and the reference's as reference_NAME.

    A product a*b moves from a0*b0 by (a - a0)(b + b0)/2 + (b - b0)(a + a0)/2,
    so each factor gets the mean of its two possible shares (Shapley's).
#}
{% macro share_out(form, compared, carried) %}
    {%- set by_reason, reference_score = {}, ['cast(0 as float8)'] -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight, own = 'weights.c' ~ loop.index, [] -%}
        {%- for factor in factors %}{% do own.append(factor_sql(factor, form.clips)) %}{% endfor -%}
        {%- set other = own | map('replace', 'features.', 'features.reference_') | list -%}
        {%- do reference_score.append('coalesce(' ~ ([weight] + other) | join(' * ') ~ ', 0)') -%}
        {%- for factor in factors -%}
            {%- set at, words = loop.index0, wording(factor) -%}
            {%- set partner = ' * (' ~ own[1 - at] ~ ' + ' ~ other[1 - at] ~ ') / 2' if own[1:] else '' -%}
            {%- do by_reason.setdefault(words.reason, dict(words, shares=[])).shares.append(
                'coalesce(' ~ weight ~ ' * (' ~ own[at] ~ ' - ' ~ other[at] ~ ')' ~ partner ~ ', 0)'
            ) -%}
        {%- endfor -%}
    {%- endfor %}
    select
        features.filing_id, features.company_id, features.fiscal_year, features.closing_date,
        {%- for column in carried %} features.{{ column }},{% endfor %}
        parts.*,
        {{ reference_score | join(' + ') }} as reference_score
    from {{ compared }} as features
    cross join ({{ weights(form, 'is_active') }}) as weights
    cross join lateral (
        select
            reason, value, reference_value, effect,
            cast(row_number() over (order by abs(effect) desc, reason) as integer) as importance,
            case
                when value > reference_value then higher when value < reference_value then lower else 'No difference'
            end
            || case when effect > 0 then ' raises the risk' when effect < 0 then ' lowers the risk' else '' end
                as explanation
        from (
            values (null, cast(null as float8), cast(null as float8), cast(null as float8), null, null)
            {%- for words in by_reason.values() %},
            (
                '{{ words.reason }}', features.{{ words.shown }}, features.reference_{{ words.shown }},
                {{ words.shares | join(' + ') }}, '{{ words['higher'] }}', '{{ words['lower'] }}'
            )
            {%- endfor %}
        ) as shares (reason, value, reference_value, effect, higher, lower)
        where reason is not null
    ) as parts
{% endmacro %}
