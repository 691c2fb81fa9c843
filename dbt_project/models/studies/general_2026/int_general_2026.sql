-- Our own models general_2026 and general_balance_2026, which benchmarks/general_models.py fits.
-- Their ratios need no currency or size. No filing is scored while one of its model's ratios is unknown: the terms
-- unknown(...) rest on a few odd training rows, and are not neutral. Only EBIT has a stand-in, the nearest result.
{% set balance_sheet = {
    'total_assets': 'total_assets is null',
    'total_liabilities': 'total_liabilities is null',
    'current_assets': 'current_assets is null',
    'current_liabilities': 'current_liabilities is null',
    'general_current_ratio': 'current_liabilities < 0 or (current_liabilities = 0 and current_assets < 0)',
} %}
select
    *,
    {{ ratio('net_income', 'total_assets') }} as general_net_return,
    {{ ratio('coalesce(ebit, operating_result, profit_before_tax, net_income)', 'total_assets') }}
        as general_ebit_return,
    coalesce(ebit, operating_result) is null and coalesce(profit_before_tax, net_income) is not null as ebit_assumed,
    {{ ratio('total_liabilities', 'total_assets') }} as general_leverage,
    {{ ratio('current_assets - current_liabilities', 'total_assets') }} as general_working_capital,
    -- With nothing to pay, the ratio lies beyond every ramp.
    case
        when current_liabilities > 0 then current_assets / current_liabilities
        when current_liabilities = 0 and current_assets >= 0 then 1000
    end as general_current_ratio,

    any_accounts_exclusions as general_exclusions,
    case
        when has_amounts then {{ reasons(dict(balance_sheet, net_income='net_income is null')) }}
        else 'no_amounts'
    end as general_missing,
    -- The results of a shorter or longer period are read as those of a year.
    case when {{ days_between('start_date', 'closing_date') }} + 1 not between 358 and 372 then 'period_length' end
        as general_notes,
    any_accounts_exclusions as general_balance_exclusions,
    case when has_amounts then {{ reasons(balance_sheet) }} else 'no_amounts' end as general_balance_missing,
    {{ null_of('text') }} as general_balance_notes,

    -- Version 2 adds this one. Where no stocks are stated, it is the current ratio.
    case
        when current_liabilities > 0 then (current_assets - coalesce(inventories, 0)) / current_liabilities
        when current_liabilities = 0 and current_assets >= 0 then 1000
    end as general_quick_ratio
from {{ ref('finhealth', 'int_common') }}
