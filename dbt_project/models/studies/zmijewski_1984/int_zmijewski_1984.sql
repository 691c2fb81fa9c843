-- M. E. Zmijewski (1984), "Methodological issues related to the estimation of financial distress prediction models",
-- Journal of Accounting Research 22, supplement. The model zmijewski_1984.
-- The paper was not at hand: the coefficients are those that many secondary sources give.
-- Its third variable, ROA, is Vivet's raw_net_profit_to_assets. An unknown input or a zero denominator gives NULL.
-- LIQ has a positive coefficient, so a company with next to no short-term debt would be in distress for that alone.
-- It is capped at 100, near the 99th percentile of real Belgian filings (ours).
{% set liquidity = ratio('current_assets', 'current_liabilities') %}
select
    *,
    {{ ratio('total_liabilities', 'total_assets') }} as zmijewski_leverage,  -- FINL
    {{ at_most(liquidity, 100) }} as zmijewski_liquidity,  -- LIQ
    {{ liquidity }} > 100 as ratio_capped
from {{ ref('finhealth', 'int_common') }}
