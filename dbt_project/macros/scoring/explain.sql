{# A row for each term of each active version of a form. A logistic score gets one more, for what the transform adds. #}
{% macro contributions(form) %}
    select
        filing_id, company_id, fiscal_year, closing_date, model_version, parts.term,
        case when excluded is null and missing is null then parts.contribution end as contribution
    from {% call computed_once() %}
        {{ sum_terms(form, 'is_active and ' ~ form_key(form), false, with_terms=true) }}
    {% endcall %} as summed
    {%- if form.transform == 'logistic' %}
    {{ rows_of(
        'terms || ' ~ array_of(["'logistic_transform'"]),
        'contributions || ' ~ array_of([logistic('linear') ~ ' - linear'])
    ) }}
    {%- else %}
    {{ rows_of('terms', 'contributions') }}
    {%- endif %}
    where parts.term is not null
{% endmacro %}


{#
    How the flagship's features are put to people: the reason that each belongs to, the column to show,
    its value for the median company of the paper (annex 3, 2006), and the words for a higher and a lower value.
#}
{% macro flagship_wording() %}
    {{ return({
        'log_short_term_debt_ratio': ('short_term_debt', 'short_term_debt_ratio', 'ln(0.43)', 0.38, 'More short-term debt', 'Less short-term debt'),
        'log_cash_to_current_assets': ('cash', 'cash_to_current_assets', 'ln(0.27)', 0.22, 'More cash', 'Less cash'),
        'gross_operating_return': ('operating_return', 'gross_operating_return', 0.11, 0.11, 'A higher operating return', 'A lower operating return'),
        'interest_burden': ('interest', 'interest_burden', 0.02, 0.02, 'More interest to pay', 'Less interest to pay'),
        'log_age': ('age', 'age', 'ln(12)', 12, 'A greater age', 'A younger age'),
        'is_small': ('size', 'size_class', 0, 2, 'A larger size', 'A smaller size'),
        'is_medium': ('size', 'size_class', 1, 2, 'A larger size', 'A smaller size'),
        'distributes_profit': ('distribution', 'distributes_profit', 0, 0, 'Distributing profit', 'Distributing no profit'),
        'has_negative_cash_flow': ('cash_flow', 'has_negative_cash_flow', 0, 0, 'A negative cash flow', 'A positive cash flow'),
    }) }}
{% endmacro %}


{# The columns that explaining the flagship reads, each with its value for the paper's median company. #}
{% macro explained_columns(form) %}
    {%- set columns = {'size_class': 2} -%}
    {%- for factors in form.terms.values() %}{% for factor in factors -%}
        {%- set words = flagship_wording().get(factor.feature, ('', factor.column, 0, 0)) -%}
        {%- do columns.update({factor.column: words[2], words[1]: words[3]}) -%}
    {%- endfor %}{% endfor -%}
    {{ return(columns) }}
{% endmacro %}


{#
    Shares the distance between a filing's flagship score and a reference among reasons. `source` has
    the explained columns, and the reference's as reference_NAME. A product a*b moves from a0*b0 by
    (a - a0)(b + b0)/2 + (b - b0)(a + a0)/2, so each factor gets the mean of its two possible shares (Shapley's).
#}
{% macro share_out(form, query, carried) %}
    {%- set groups, reference_score = {}, ['cast(0 as ' ~ double() ~ ')'] -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- set own, other = [], [] -%}
        {%- for factor in factors -%}
            {%- do own.append(factor_sql(factor, form.clips)) -%}
            {%- do other.append(own[-1] | replace('features.', 'features.reference_')) -%}
        {%- endfor -%}
        {%- do reference_score.append('coalesce(' ~ ([weight] + other) | join(' * ') ~ ', 0)') -%}
        {%- for factor in factors -%}
            {%- set words = flagship_wording().get(factor.feature, (factor.feature, factor.column, 0, 0, 'A higher ' ~ factor.feature, 'A lower ' ~ factor.feature)) -%}
            {%- set partner = ' * (' ~ own[1 - loop.index0] ~ ' + ' ~ other[1 - loop.index0] ~ ') / 2' if factors | length == 2 else '' -%}
            {%- do groups.setdefault(words[0], {'words': words, 'shares': []}).shares.append(
                'coalesce(' ~ weight ~ ' * (' ~ own[loop.index0] ~ ' - ' ~ other[loop.index0] ~ ')' ~ partner ~ ', 0)'
            ) -%}
        {%- endfor -%}
    {%- endfor %}
    select
        features.filing_id, features.company_id, features.fiscal_year, features.closing_date,
        {%- for column in carried %} features.{{ column }},{% endfor %}
        parts.*,
        {{ reference_score | join(' + ') }} as reference_score
    from ({{ query }}) as features
    cross join ({{ weights(form, 'is_active') }}) as weights
    cross join lateral (
        select
            reason, value, reference_value, effect,
            cast(row_number() over (order by abs(effect) desc, reason) as integer) as importance,
            case when value > reference_value then higher when value < reference_value then lower else 'No difference' end
            || case when effect > 0 then ' raises the risk' when effect < 0 then ' lowers the risk' else '' end as explanation
        from (
            values (null, cast(null as {{ double() }}), cast(null as {{ double() }}), cast(null as {{ double() }}), null, null)
            {%- for name, reason in groups.items() %},
            (
                '{{ name }}', features.{{ reason.words[1] }}, features.reference_{{ reason.words[1] }}, {{ reason.shares | join(' + ') }},
                '{{ reason.words[4] }}', '{{ reason.words[5] }}'
            )
            {%- endfor %}
        ) as shares (reason, value, reference_value, effect, higher, lower)
        where reason is not null
    ) as parts
{% endmacro %}
