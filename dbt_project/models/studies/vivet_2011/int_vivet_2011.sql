-- D. Vivet (2011), "Development of a financial health indicator based on companies' annual accounts",
-- National Bank of Belgium, Working Paper Document 213. The models nbb_2011 and nbb_2011_stepwise.
-- Its annex 1 is read in steps: int_amounts, int_ratios, int_populations, int_winsorised, and here logs and dummies.
-- An unknown input gives NULL, except that an unknown age is 12 and an unknown distribution is nil (ours).
select
    *,
    {{ shifted_log('debt_ratio') }} as log_debt_ratio,  -- LOGDEBT1
    {{ shifted_log('short_term_debt_ratio') }} as log_short_term_debt_ratio,  -- LOGDEBT2
    {{ shifted_log('current_ratio') }} as log_current_ratio,  -- LOGLIQ1
    {{ shifted_log('quick_ratio') }} as log_quick_ratio,  -- LOGLIQ2
    {{ shifted_log('cash_to_assets') }} as log_cash_to_assets,  -- LOGLIQ4
    {{ shifted_log('cash_to_current_assets') }} as log_cash_to_current_assets,  -- LOGLIQ5

    cast(cash_flow < 0 as integer) as has_negative_cash_flow,  -- CASHNEG
    cast(equity < 0 as integer) as has_negative_equity,  -- EQNEG
    cast(net_income < 0 as integer) as has_net_loss,  -- RNEG
    case
        when coalesce(long_term_bank_and_lease_debt, long_term_bank_debt) is not null
            then cast({{ exact('bank_and_leases + bank_only + short_term_bank_debt') }} > 0 as integer)
    end as has_bank_debt,  -- CREDPOS
    case when has_amounts then cast(distributed_profit > 0 as integer) end as distributes_profit,  -- DISTRIB
    cast(dividends > 0 as integer) as pays_dividend,  -- REMCAP
    cast(equity < capital / 2 as integer) as equity_below_half_capital,  -- ALARM1
    cast(equity < capital / 4 as integer) as equity_below_quarter_capital,  -- ALARM2

    case when total_assets > 0 then ln(total_assets) end as log_total_assets,  -- LOGSIZE
    cast(format in ('abbreviated', 'micro') as integer) as is_small_format,  -- FORMAT
    cast(size_class = 1 as integer) as is_small,  -- SIZE1
    cast(size_class = 2 as integer) as is_medium,  -- SIZE2
    cast(size_class = 3 as integer) as is_large,  -- SIZE3

    ln(cast(age as {{ double() }})) as log_age,  -- LOGAGE
    {{ age_class('age') }} as age_class,  -- AGECLASS
    cast(age between 6 and 10 as integer) as is_established,  -- AGE2
    cast(age > 10 as integer) as is_mature  -- AGE3
from {{ ref('finhealth', 'int_winsorised') }}
