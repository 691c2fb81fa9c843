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


{# The categories that the built models read: ['extra_desk', 'sector'] #}
{% macro categories_read() %}
    {%- set names = [] -%}
    {%- for form in model_forms() -%}
        {%- do names.extend(factors_of(form, ['level']) | map(attribute='feature')) -%}
    {%- endfor -%}
    {{ return(names | unique | sort) }}
{% endmacro %}
