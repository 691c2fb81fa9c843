{#
    The columns that our models read from each table, as NAME:TYPE.
    The type is text if none is given, and ! marks a required column. `statements` also has every item.
#}
{% macro input_columns() %}
    {{ return({
        'companies': 'company_id! name founded_on:date legal_form legal_situation registered_on:date
            nace nace_version postal_code extras:json country parent_id',
        'filings': 'company_id! closing_date:date! fiscal_year:integer filing_id:bigint is_current:boolean
            start_date:date filed_on:date format form_code currency legal_form',
        'statements': 'filing_id:bigint! filing_year:integer! company_id is_complete:boolean',
        'other_amounts': 'filing_id:bigint! amounts:json!',
        'filing_extras': 'company_id! closing_date:date! fiscal_year:integer failed:boolean auditor_remark:boolean
            group_loans:amount market_value_of_equity:amount extras:json',
        'legal_events': 'company_id! event_date:date! event!',
        'overdue_credit': 'company_id! month:date! overdue_amount:amount!',
        'output_gaps': 'year:integer! output_gap:double!',
        'exchange_rates': 'currency! per_euro:double!',
        'exposures': 'company_id! portfolio exposure:amount! loss_given_default:double customer_id credit_limit:amount
            snapshot_on:date items:json invoice due_date:date bucket currency',
        'dated_rates': 'currency! rate_date:date! per_euro:double!',
        'customer_links': 'portfolio debtor_id! company_id!',
        'provision_matrix': 'bucket! rate:double!',
        'limit_shares': 'health_class:integer! equity_share:double! working_capital_share:double!',
        'class_overrides': 'override_id:bigint! company_id! override_class:integer! reason! author! ends_on:date!
            model! model_version:integer! model_class:integer filing_id:bigint recorded_at:timestamp recorded_by',
        'closed_provisions': 'portfolio closed_on:date! company_id! bucket! customer_id company_name currency
            exposure:amount! provision:amount!',
        'paper_benchmarks': 'measure! subject value:double annex:integer',
        'settings': 'name! value!',
        'extra_columns': 'name! label unit',
        'custom_features': 'name! formula! postfix! label unit',
        'models': 'model! active_version:integer!',
        'model_versions': 'model! model_version:integer! origin title source method population! segment_by transform!
            higher_is_riskier:boolean! link link_intercept:double link_slope:double class_basis! keep_built:boolean
            created_at:timestamp settings:json sample:json',
        'coefficients': 'model! model_version:integer! segment term! coefficient:double!',
        'model_clips': 'model! model_version:integer! feature! lower_clip:double! upper_clip:double!',
        'model_classes': 'model! model_version:integer! health_class:integer! cutoff:double class_label
            failure_rate_1y:double failure_rate_2y:double failure_rate_3y:double failure_rate_5y:double
            failure_rate_10y:double failure_rate:double share:double failures:integer',
    }) }}
{% endmacro %}


{# The tables of which `finhealth export --seeds` writes a copy. #}
{% macro registry_tables() %}
    {{ return([
        'models', 'model_versions', 'coefficients', 'model_clips', 'model_classes', 'custom_features', 'extra_columns',
        'settings',
    ]) }}
{% endmacro %}


{# The tables that an export has only if its exposures have the column `items`. Earlier releases wrote neither. #}
{% macro ledger_tables() %}
    {{ return([
        'dated_rates', 'customer_links', 'provision_matrix', 'limit_shares', 'class_overrides', 'closed_provisions',
    ]) }}
{% endmacro %}


{# What stands in for a NULL or an absent column of a table. #}
{% macro input_defaults(name) %}
    {%- set currency = text(setting('currency')) if name in ('exposures', 'closed_provisions') else "'EUR'" -%}
    {{ return({
        'is_current': 'true', 'currency': currency, 'is_complete': 'false', 'portfolio': "'default'", 'segment': "''",
        'link_intercept': '0', 'link_slope': '1', 'keep_built': 'false',
    }) }}
{% endmacro %}


{# declared_columns('output_gaps')  →  {'year': {'type': 'integer', 'is_required': true}, ...} #}
{% macro declared_columns(name) %}
    {%- set columns = {} -%}
    {%- for word in input_columns()[name].split() -%}
        {%- set parts = word.rstrip('!').split(':') + ['text'] -%}
        {%- do columns.update({parts[0]: {'type': parts[1], 'is_required': word.endswith('!')}}) -%}
    {%- endfor -%}
    {%- do columns.update({}.fromkeys(statement_items(), {'type': 'amount'})) if name == 'statements' -%}
    {{ return(columns) }}
{% endmacro %}
