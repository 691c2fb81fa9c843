-- The logs and dummies of Vivet (2011), annex 1, and the extra columns.
-- An unknown input gives NULL, except that an unknown age is 12 and an unknown distribution is nil (ours).
select
    winsorised.*,
    own.extras as filing_extras,
    own.auditor_remark,
    own.group_loans,
    own.market_value_of_equity,
    {% for name in extra_columns() -%}
        coalesce({{ json_number('own.extras', name) }}, {{ json_number('company_extras', name) }})
            as extra_{{ name }},
    {% endfor -%}
    {{ shifted_log('debt_ratio') }} as log_debt_ratio,  -- LOGDEBT1
    {{ shifted_log('short_term_debt_ratio') }} as log_short_term_debt_ratio,  -- LOGDEBT2
    {{ shifted_log('current_ratio') }} as log_current_ratio,  -- LOGLIQ1
    {{ shifted_log('quick_ratio') }} as log_quick_ratio,  -- LOGLIQ2
    {{ shifted_log('cash_to_assets') }} as log_cash_to_assets,  -- LOGLIQ4
    {{ shifted_log('cash_to_current_assets') }} as log_cash_to_current_assets,  -- LOGLIQ5

    {{ dummy('cash_flow < 0') }} as has_negative_cash_flow,  -- CASHNEG
    {{ dummy('equity < 0') }} as has_negative_equity,  -- EQNEG
    {{ dummy('net_income < 0') }} as has_net_loss,  -- RNEG
    {{ dummy('overdue_debt > 0') }} as has_overdue_tax,  -- OVERPOS
    case
        when coalesce(long_term_bank_and_lease_debt, long_term_bank_debt) is not null
            then {{ dummy(exact('bank_and_leases + bank_only + short_term_bank_debt') ~ ' > 0') }}
    end as has_bank_debt,  -- CREDPOS
    case when has_amounts then {{ dummy('distributed_profit > 0') }} end as distributes_profit,  -- DISTRIB
    {{ dummy('dividends > 0') }} as pays_dividend,  -- REMCAP
    {{ dummy('equity < capital / 2') }} as equity_below_half_capital,  -- ALARM1
    {{ dummy('equity < capital / 4') }} as equity_below_quarter_capital,  -- ALARM2

    case when total_assets > 0 then ln(total_assets) end as log_total_assets,  -- LOGSIZE
    {{ dummy("format in ('abbreviated', 'micro')") }} as is_small_format,  -- FORMAT
    {{ dummy('size_class = 1') }} as is_small,  -- SIZE1
    {{ dummy('size_class = 2') }} as is_medium,  -- SIZE2
    {{ dummy('size_class = 3') }} as is_large,  -- SIZE3

    founded_on is null as age_assumed,
    ln(cast(age as {{ double() }})) as log_age,  -- LOGAGE
    case when age <= 5 then 1 when age <= 10 then 2 else 3 end as age_class,  -- AGECLASS
    {{ dummy('age <= 5') }} as is_young,  -- AGE1
    {{ dummy('age between 6 and 10') }} as is_established,  -- AGE2
    {{ dummy('age > 10') }} as is_mature  -- AGE3
from {{ ref('finhealth', 'int_winsorised') }} as winsorised
left join {{ table('filing_extras') }} as own
    on winsorised.company_id = own.company_id and winsorised.closing_date = own.closing_date
