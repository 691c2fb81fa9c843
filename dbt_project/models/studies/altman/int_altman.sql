-- E. I. Altman (1968), "Financial ratios, discriminant analysis and the prediction of corporate bankruptcy",
-- Journal of Finance 23(4), for altman_z. E. I. Altman (1983), "Corporate financial distress", Wiley, for
-- altman_z_prime and altman_z_double_prime. Neither was at hand: the figures are those that the field quotes.
-- X2 and X3 are Vivet's raw_self_financing and raw_net_return_on_assets.
-- An unknown input or a zero denominator gives NULL.
select
    *,
    {{ ratio('current_assets - long_term_receivables - current_liabilities - accrued_charges', 'total_assets') }}
        as altman_working_capital,  -- X1
    {{ ratio('market_value_of_equity', 'total_liabilities') }} as altman_market_value_to_debt,  -- X4
    {{ ratio('equity', 'total_liabilities') }} as altman_equity_to_debt,  -- X4 of Z' and Z''
    {{ ratio('revenue', 'total_assets') }} as altman_asset_turnover  -- X5
from {{ ref('finhealth', 'int_common') }}
