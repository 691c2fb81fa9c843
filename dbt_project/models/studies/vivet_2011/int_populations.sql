-- Which filings each population covers. POPULATION_exclusions lists the conditions that fail,
-- POPULATION_notes those that pass unchecked, and POPULATION_missing those that must be known and are not.
-- nbb follows Vivet (2011), part I. Its tolerances, of days and of euros, are ours.
{% set rounding_error = '1e-15 * greatest(abs(total_assets), abs(equity), abs(stated_liabilities))' %}
select
    *,
    {{ reasons({}) }} as all_exclusions,
    {{ reasons({}) }} as all_notes,
    {{ reasons({}) }} as all_missing,
    {{ reasons({}) }} as nbb_missing,
    case when has_amounts then {{ reasons({
        'format': "format not in ('full', 'abbreviated', 'micro')",
        'legal_form': "legal_form not in ('public_limited', 'private_limited', 'cooperative')",
        'currency': "currency <> 'EUR'",
        'too_small': "total_assets < 50000 and currency = 'EUR'",
        'period_length': days_between('start_date', 'closing_date') ~ ' + 1 not between 358 and 372',
        'no_current_assets': 'current_assets - long_term_receivables <= 0',
        'no_short_term_debt': 'least(current_liabilities, current_liabilities + accrued_charges, stated_liabilities) <= 0',
        'unbalanced': 'imbalance > greatest(5, 0.001 * total_assets) + ' ~ rounding_error,
    }) }} end as nbb_exclusions,
    {{ reasons({
        'legal_form_unknown': 'legal_form is null',
        'period_unknown': 'start_date is null',
    }) }} as nbb_notes
from {{ ref('finhealth', 'int_ratios') }}
