-- The population nbb: the filings that Vivet (2011), part I, covers. Its tolerances, of days and of euros, are ours.
select
    *,
    case
        when has_amounts
            then nullif(concat_ws(
                ',',
                case when country <> 'BE' then 'country' end,
                case when format not in ('full', 'abbreviated', 'micro') then 'format' end,
                case when legal_form not in ('public_limited', 'private_limited', 'cooperative') then 'legal_form' end,
                case when currency <> 'EUR' then 'currency' end,
                case when total_assets < 50000 and currency = 'EUR' then 'too_small' end,
                case
                    when {{ days_between('start_date', 'closing_date') }} + 1 not between 358 and 372
                        then 'period_length'
                end,
                case when current_assets - long_term_receivables <= 0 then 'no_current_assets' end,
                case
                    when least(current_liabilities, current_liabilities + accrued_charges, stated_liabilities) <= 0
                        then 'no_short_term_debt'
                end,
                case
                    -- The first test spares most filings the second.
                    -- The last term allows for the rounding of very large amounts.
                    when
                        imbalance > 5
                        and imbalance > greatest(5, 0.001 * total_assets)
                        + 1e-15 * greatest(abs(total_assets), abs(equity), abs(stated_liabilities))
                        then 'unbalanced'
                end
            ), '')
        when country <> 'BE' then 'country'
    end as nbb_exclusions,
    {{ null_of('text') }} as nbb_missing,
    nullif(concat_ws(
        ',',
        case when legal_form is null then 'legal_form_unknown' end,
        case when start_date is null then 'period_unknown' end
    ), '') as nbb_notes,
    total_assets + current_assets + cash_at_bank + current_liabilities
    + operating_result + depreciation + net_income + interest is not null as has_nbb_inputs
from {{ ref('finhealth', 'int_ratios') }}
