{#
    One branch of int_factors: a query with a row for each scored filing, built version of a form, and factor.
    The median company's side of each row stands beside the filing's. For the terms a and a*b, a filing's rows are like

        factor  reason_key  weight  own_factor  own_partner  median_factor  median_partner
        1       a           1.4     0.3                      0.4
        2       a           0.2     0.3         1            0.4            0
        3       b           0.2     1           0.3          0              0.4

    Factor 0 stands for the segment. It also gives a row to a model that has only an intercept.
#}
{% macro factor_rows(form, declared) %}
    {%- set form_reasons = reasons_of(form, declared) -%}
    {%- set factors, shown = factor_values(form, form_reasons), {} -%}
    {%- set stand_ins, read = declared_in_layers('stand_ins'), ['country', 'peer_country'] -%}
    {%- for reason in form_reasons -%}
        {%- do shown.update({text(reason.name): reason_values(form, reason, stand_ins)}) -%}
        {%- do read.extend(columns_shown(reason, stand_ins)) -%}
    {%- endfor -%}
    {%- set fallback = 'published' if form.model == 'nbb_2011' else 'typical' -%}
    {%- set selected = [
        'weights.is_active',
        'features.country',
        typed('weights.segment', 'text') ~ ' as segment',
        ([typed(0, 'double')] + term_values(form, median_row())) | join(' + ') ~ ' as median_linear',
        "case when yearly.fiscal_year is null then '" ~ fallback ~ "' else 'own_year' end as median_source",
    ] -%}
    {%- set picked = [] -%}
    {%- for column in ['weight', 'own_factor', 'own_partner', 'median_factor', 'median_partner'] -%}
        {%- do picked.append(pick_by('factor', factors, column, 'double', selected)) -%}
    {%- endfor -%}
    {%- for column in ['value', 'own_value', 'median_value', 'level'] -%}
        {%- set kind = 'text' if column == 'level' else 'double' -%}
        {%- do picked.append(pick_by('reason_key', shown, column, kind, selected)) -%}
    {%- endfor -%}
    {%- set wanted = '(is_active or keep_built) and ' ~ form_key(form) %}
    select
        filing_id, company_id, fiscal_year, closing_date, country, model_version, is_active, class_count,
        higher_is_riskier, {{ form.transform == 'logistic' }} as is_logistic, segment, linear, median_linear,
        median_source, factor, reason_key,
        {{ picked | join(',\n        ') }}
    from ({{ sum_terms(form, wanted, false, selected, read, join_medians(form, form_reasons)) }}) as summed
    cross join (
        values
        {%- for number, factor in factors.items() %}
        ({{ number }}, {{ typed(text(factor.reason_key), 'text') }}){{ ',' if not loop.last }}
        {%- endfor %}
    ) as factors (factor, reason_key)
    where is_allowed and linear is not null
{% endmacro %}


{#
    A column of those rows, which takes one of some expressions by a key. Each is added to `selected`, and so is
    computed once for the filing.

    pick_by('factor', {1: {'weight': 'weights.c1'}, 2: {}}, 'weight', 'double', selected)
        →  cast(case factor when 1 then weight_1 end as double precision) as weight
#}
{% macro pick_by(key, choices, column, kind, selected) %}
    {%- set cases = [] -%}
    {%- for choice, expressions in choices.items() if column in expressions -%}
        {%- do selected.append(expressions[column] ~ ' as ' ~ column ~ '_' ~ loop.index) -%}
        {%- do cases.append('when ' ~ choice ~ ' then ' ~ column ~ '_' ~ loop.index) -%}
    {%- endfor -%}
    {{ typed('case ' ~ key ~ ' ' ~ cases | join(' ') ~ ' end' if cases else 'null', kind) }} as {{ column }}
{%- endmacro %}


{# The expressions of each factor, by its number: {1: {'reason_key': 'a', 'weight': 'weights.c1', ...}, ...} #}
{% macro factor_values(form, form_reasons) %}
    {%- set reason_keys, numbered = {}, [] -%}
    {%- for reason in form_reasons %}{% do reason_keys.update({}.fromkeys(reason.factors, reason.name)) %}{% endfor -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors -%}
            {%- set values = dict(
                reason_key=reason_keys[factor.column],
                weight=weight,
                own_factor=factor_sql(factor, form.clips),
                median_factor=factor_sql(factor, form.clips, median_row())
            ) -%}
            {%- set partner = factors[loop.revindex0] -%}
            {%- do values.update(
                own_partner=factor_sql(partner, form.clips),
                median_partner=factor_sql(partner, form.clips, median_row())
            ) if factors[1:] -%}
            {%- do numbered.append((numbered | length + 1, values)) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- do numbered.append((0, {'reason_key': 'segment'})) if form.segment_by or not numbered -%}
    {{ return(dict(numbered)) }}
{% endmacro %}


{# The expressions of a reason that people see. A level or a code is in `level`, and has no value. #}
{% macro reason_values(form, reason, stand_ins) %}
    {%- set own = 'features.' ~ reason.shown -%}
    {%- if not reason.columns %}{{ return({'level': own}) }}{% endif -%}
    {%- set factor = reason.factors.get(reason.shown, {}) -%}
    {%- set plain = dict(kind='plain', column=reason.shown, feature=factor.feature) -%}
    {%- set defined = ['features.' ~ reason.needs ~ ' > 0' if reason.needs else 'true'] -%}
    {%- do defined.append(is_coded(factor)) if factor.codes -%}
    {%- set given = defined + reason.assumes | select('in', stand_ins) | list -%}
    {%- set values = dict(
        value='case when ' ~ defined | join(' and not ') ~ ' then ' ~ factor_sql(plain, form.clips) ~ ' end',
        own_value='case when ' ~ given | join(' and not ') ~ ' then features.' ~ reason.unclipped ~ ' end',
        median_value=factor_sql(plain, form.clips, median_row())
    ) -%}
    {%- if factor.codes -%}
        {#- An engine may write a whole number as -999.0. -#}
        {%- set code = "regexp_replace(" ~ typed(own, 'text') ~ ", '[.]0$', '')" -%}
        {%- do values.update(level='case when ' ~ is_coded(factor) ~ " then 'code ' || " ~ code ~ ' end') -%}
    {%- endif -%}
    {{ return(values) }}
{% endmacro %}


{# The columns of the features that those read. #}
{% macro columns_shown(reason, stand_ins) %}
    {%- set flags = reason.assumes | select('in', stand_ins) | list -%}
    {{ return((reason.columns + [reason.unclipped, reason.needs] + flags) | select | list) }}
{% endmacro %}
