-- Our own models general_2026 and general_balance_2026, which benchmarks/general_models.py fits.
-- Their ratios need no currency or size. An unknown input gives NULL, which the models take as an average value.
-- But no filing is scored without its total and its liabilities, or under general_2026 without its net result.
{% set balance_sheet = {'total_assets': 'total_assets is null', 'total_liabilities': 'total_liabilities is null'} %}
select
    *,
    {{ ratio('net_income', 'total_assets') }} as general_net_return,
    {{ ratio('coalesce(ebit, operating_result)', 'total_assets') }} as general_ebit_return,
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
    {{ null_of('text') }} as general_notes,
    any_accounts_exclusions as general_balance_exclusions,
    case when has_amounts then {{ reasons(balance_sheet) }} else 'no_amounts' end as general_balance_missing,
    {{ null_of('text') }} as general_balance_notes
from {{ layer_below('general_2026') }}
