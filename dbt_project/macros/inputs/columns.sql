{# The tables of which `finhealth export --seeds` writes a copy. #}
{% macro registry_tables() %}
    {{ return(['models', 'model_versions', 'coefficients', 'model_clips', 'model_classes', 'custom_features', 'extra_columns', 'settings']) }}
{% endmacro %}


{# The columns that our models read from each table, as NAME:TYPE. The type is text if none is given, and ! marks a required one. #}
{% macro input_columns() %}
    {%- set filing = 'company_id! closing_date:date! fiscal_year:integer ' -%}
    {%- set version = 'model! model_version:integer! ' -%}
    {%- set amounts = statement_items().values() | sum(start=[]) | join(':amount ') ~ ':amount' -%}
    {{ return({
        'companies': 'company_id! name founded_on:date legal_form legal_situation registered_on:date'
            ~ ' nace nace_version postal_code extras:json',
        'filings': filing ~ 'filing_id:bigint is_current:boolean start_date:date filed_on:date format form_code currency legal_form',
        'statements': 'filing_id:bigint! filing_year:integer! company_id is_complete:boolean ' ~ amounts,
        'other_amounts': 'filing_id:bigint! amounts:json!',
        'filing_extras': filing ~ 'failed:boolean auditor_remark:boolean group_loans:amount market_value_of_equity:amount extras:json',
        'legal_events': 'company_id! event_date:date! event!',
        'overdue_credit': 'company_id! month:date! overdue_amount:amount!',
        'output_gaps': 'year:integer! output_gap:double!',
        'exchange_rates': 'currency! per_euro:double!',
        'exposures': 'company_id! portfolio exposure:amount! loss_given_default:double',
        'rubrics': 'item! rubric description',
        'paper_benchmarks': 'measure! subject value:double annex:integer',
        'settings': 'name! value!',
        'extra_columns': 'name!',
        'custom_features': 'name! formula! postfix!',
        'models': 'model! active_version:integer!',
        'model_versions': version ~ 'origin title source method population! segment_by transform! higher_is_riskier:boolean! link'
            ~ ' link_intercept:double link_slope:double class_basis! keep_built:boolean created_at:timestamp',
        'coefficients': version ~ 'segment term! coefficient:double!',
        'model_clips': version ~ 'feature! lower_clip:double! upper_clip:double!',
        'model_classes': version ~ 'health_class:integer! cutoff:double class_label failure_rate_1y:double failure_rate_2y:double'
            ~ ' failure_rate_3y:double failure_rate_5y:double failure_rate_10y:double',
    }) }}
{% endmacro %}


{# What stands in for a NULL or an absent column. #}
{% macro input_defaults() %}
    {{ return({
        'is_current': 'true', 'currency': "'EUR'", 'is_complete': 'false', 'portfolio': "'default'", 'segment': "''",
        'link_intercept': '0', 'link_slope': '1', 'keep_built': 'false',
    }) }}
{% endmacro %}


{# Each column's type and whether it is required, by name. #}
{% macro declared_columns(name) %}
    {%- set columns = {} -%}
    {%- for word in input_columns()[name].split() -%}
        {%- set parts = word.rstrip('!').split(':') + ['text'] -%}
        {%- do columns.update({parts[0]: {'type': parts[1], 'is_required': word.endswith('!')}}) -%}
    {%- endfor -%}
    {{ return(columns) }}
{% endmacro %}
