-- M. E. Zmijewski (1984), "Methodological issues related to the estimation of financial distress prediction models",
-- Journal of Accounting Research 22, supplement. The model zmijewski_1984.
-- The paper was not at hand: the coefficients are those that many secondary sources give.
-- Its third variable, ROA, is Vivet's raw_net_profit_to_assets. An unknown input or a zero denominator gives NULL.
select
    *,
    {{ ratio('total_liabilities', 'total_assets') }} as zmijewski_leverage,  -- FINL
    {{ ratio('current_assets', 'current_liabilities') }} as zmijewski_liquidity  -- LIQ
from {{ layer_below('zmijewski_1984') }}
