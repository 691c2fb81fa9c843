-- Today's rubrics read as those of Vivet (2011).
-- One formula serves the forms before and after 2016, because a rubric that a form lacks is nil.
-- Every rule here is ours.
{% set total = 'coalesce(total_equity_and_liabilities, total_assets)' %}
select
    *,
    coalesce(form_code in ('m81', 'm82', 'm87'), false) as is_without_capital,
    case
        when is_full then coalesce(interest_expense, financial_charges, total_financial_charges)
        else coalesce(financial_charges, total_financial_charges, interest_expense)
    end as interest,
    {{ total }} as total,
    coalesce(total_liabilities, coalesce(provisions, 0) + amounts_payable, {{ total }} - equity) as all_liabilities,
    -- greatest skips NULL, so an identity that can't be checked is left out.
    greatest(
        abs({{ total }} - total_assets),
        abs({{ total }} - equity - coalesce(total_liabilities, provisions + amounts_payable))
    ) as imbalance,
    greatest(2, 0.01 * abs({{ total }})) as leeway,  -- what rounding may explain
    -- 9901 has included non-recurring items since 2016.
    {{ exact('operating_result - non_recurring_operating_income + non_recurring_operating_charges') }}
        as recurring_result,
    coalesce(nullif(provisions_charged, 0), provisions_charged_before_2016) as risk_provisions,  -- 635/7
    coalesce(nullif(exceptional_provisions, 0), exceptional_operating_provisions + exceptional_financial_provisions)
        as extra_provisions,  -- 662
    coalesce(nullif(disposal_losses, 0), operating_disposal_losses + financial_disposal_losses)
        as losses_on_disposal,  -- 663
    coalesce(nullif(provisions_reversed, 0), operating_provisions_reversed + financial_provisions_reversed)
        as extra_provisions_reversed,  -- 762
    coalesce(nullif(intangibles_depreciation + tangibles_depreciation, 0), depreciation)
        as recorded_depreciation,  -- 8079 + 8279, else 630
    -- Real tables often leave a subtotal blank and fill in its parts.
    coalesce(
        nullif(operating_income_before_2016, 0),
        nullif(operating_income, 0) - non_recurring_operating_income,
        revenue + stock_change + own_work_capitalised + other_operating_income,
        operating_income - non_recurring_operating_income,
        operating_income_before_2016
    ) as recurring_income,  -- 70/74
    coalesce(provisions, 0) as provisions_or_nil,
    coalesce(dividends, 0) as to_owners,
    coalesce(directors_share, 0) as to_directors,
    coalesce(employees_share, 0) as to_staff,
    coalesce(other_beneficiaries_share, 0) as to_others
from {{ ref('finhealth', 'int_items') }}
