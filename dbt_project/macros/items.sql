{#
    The columns of statements, by what NULL means in them.
    main: unknown, unless the filing is a whole one, where it is nil.
    minor: nil. These are small adjustments to a sum, which tables often lack.
    optional: unknown, even in a whole filing.
#}
{% macro statement_items() %}
    {{ return({
        'main': [
            'current_assets', 'cash_at_bank', 'current_liabilities', 'equity', 'provisions', 'amounts_payable',
            'operating_result', 'depreciation', 'net_income', 'interest_expense', 'financial_charges',
            'total_financial_charges', 'distributed_profit', 'distributed_profit_before_2016', 'dividends',
            'directors_share', 'employees_share', 'other_beneficiaries_share', 'current_year_taxes', 'income_taxes',
            'capital', 'reserves', 'accumulated_profit', 'long_term_debt', 'long_term_financial_debt',
            'long_term_bank_and_lease_debt', 'long_term_bank_debt', 'current_portion_of_debt',
            'short_term_financial_debt', 'short_term_bank_debt', 'tax_and_payroll_debt', 'overdue_taxes',
            'overdue_social_security', 'state_guaranteed_debt', 'secured_debt', 'fixed_assets', 'inventories',
            'work_in_progress', 'finished_goods', 'contracts_in_progress', 'receivables',
            'other_current_investments', 'operating_income', 'operating_income_before_2016', 'purchases',
            'services', 'staff_costs', 'employees', 'profit_before_tax', 'intangibles_acquired',
            'tangibles_acquired', 'financial_assets_acquired', 'tangible_assets', 'trade_payables',
            'affiliate_receivables',
        ],
        'minor': [
            'long_term_receivables', 'current_investments', 'accrued_charges', 'non_recurring_operating_income',
            'non_recurring_operating_charges', 'write_downs', 'provisions_charged',
            'provisions_charged_before_2016', 'intangibles_depreciation', 'tangibles_depreciation',
            'financial_assets_write_downs', 'intangibles_write_backs', 'tangibles_write_backs',
            'financial_assets_write_backs', 'financial_provisions', 'capital_subsidies', 'deferred_taxes_released',
            'deferred_taxes_charged', 'loan_cost_amortisation', 'current_assets_write_downs',
            'financial_provisions_made', 'financial_provisions_used', 'exceptional_depreciation',
            'exceptional_write_downs', 'exceptional_provisions', 'exceptional_operating_provisions',
            'exceptional_financial_provisions', 'disposal_losses', 'operating_disposal_losses',
            'financial_disposal_losses', 'depreciation_reversed', 'write_downs_reversed', 'provisions_reversed',
            'operating_provisions_reversed', 'financial_provisions_reversed', 'interest_subsidies',
            'discount_charges', 'current_portion_of_leases', 'own_shares', 'deferred_charges', 'stock_change',
            'own_work_capitalised', 'other_operating_income', 'operating_subsidies', 'intangibles_disposed',
            'tangibles_disposed', 'financial_assets_disposed', 'tangibles_revaluations_acquired',
            'financial_revaluations_acquired', 'tangibles_revaluations_cancelled',
            'financial_revaluations_cancelled', 'intangibles_depreciation_acquired',
            'tangibles_depreciation_acquired', 'financial_write_downs_acquired',
            'intangibles_depreciation_cancelled', 'tangibles_depreciation_cancelled',
            'financial_write_downs_cancelled', 'uncalled_amounts_change', 'formation_expenses', 'intangible_assets',
            'advances_received', 'affiliate_guarantees', 'affiliate_commitments', 'affiliate_guarantees_small',
            'affiliate_commitments_small',
        ],
        'optional': [
            'total_assets', 'total_equity_and_liabilities', 'total_liabilities', 'retained_earnings', 'revenue',
            'gross_margin', 'purchases_and_services', 'cost_of_goods_sold', 'gross_profit', 'operating_expenses',
            'ebit', 'ebitda',
        ],
    }) }}
{% endmacro %}


{# An item of the relation `statements`, with nil as 0. NULL then means unknown. #}
{% macro item_value(item) -%}
    {%- set items = statement_items() -%}
    {%- if item in items['main'] -%}
        coalesce(statements.{{ item }}, case when statements.is_complete then cast(0 as {{ double() }}) end)
    {%- elif item in items['minor'] -%}
        coalesce(statements.{{ item }}, 0)
    {%- else -%}
        statements.{{ item }}
    {%- endif -%}
{%- endmacro %}


{# Joins a filing to the relation `statements`. The further keys are there so that a filter on them reaches both sides. #}
{% macro same_filing(filings) -%}
    {{ filings }}.filing_id = statements.filing_id and {{ filings }}.fiscal_year = statements.filing_year
    {%- if amounts_are_in_filings() %} and {{ filings }}.company_id = statements.company_id{% endif %}
{%- endmacro %}
