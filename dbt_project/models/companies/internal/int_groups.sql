-- The groups that each filing is in, as texts. population_risk and `validate --by` go by them.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    employees,
    sector,
    {{ typed('size_class', 'text') }} as size_class,
    case when not age_assumed then {{ typed(age_class('age'), 'text') }} end as age_class,
    {{ staff_band('employees', nobody='0') }} as staff,
    regions.region,
    peer_country as country,
    legal_form,
    format
from {{ ref('finhealth', 'int_common') }} as filings
left join {{ ref('finhealth', 'int_regions') }} as regions using (company_id)
