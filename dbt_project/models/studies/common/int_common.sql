-- The further inputs and the populations that all studies but Vivet's share.
-- Both populations cover accounts with a positive total, whatever their size or currency (ours).
-- They leave out banks and insurers, whose debts are their trade: no model's ratios were made for those.
{% set is_bank_or_insurer %}
    case nace_version
        when '1.1' then nace like '651%' or division = '66'
        else nace like '641%' or division = '65'
    end
{% endset %}
select
    filings.*,
    -- The micro format has no 9087. Its social balance sheet gives the same average as 1003 (ours).
    coalesce(nullif(stated_employees, 0), {{ json_number('others.amounts', '1003') }}, stated_employees) as employees,
    own.auditor_remark,
    own.group_loans,
    own.market_value_of_equity,

    nullif(concat_ws(
        ',',
        case when {{ is_bank_or_insurer }} then 'bank_or_insurer' end,
        case when filings.total_assets <= 0 then 'no_assets' end
    ), '') as any_accounts_exclusions,
    {{ null_of('text') }} as any_accounts_missing,
    {{ null_of('text') }} as any_accounts_notes,
    nullif(concat_ws(
        ',',
        case when format in ('association', 'consolidated') then 'format' end,
        case when legal_form = 'association' then 'legal_form' end,
        case when {{ is_bank_or_insurer }} then 'bank_or_insurer' end,
        case when filings.total_assets <= 0 then 'no_assets' end
    ), '') as companies_exclusions,
    {{ null_of('text') }} as companies_missing,
    {{ null_of('text') }} as companies_notes
from {{ ref('finhealth', 'int_ratios') }} as filings
left join {{ table('other_amounts') }} as others on filings.filing_id = others.filing_id
left join {{ table('filing_extras') }} as own
    on filings.company_id = own.company_id and filings.closing_date = own.closing_date
