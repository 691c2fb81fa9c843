-- A loss given default of 45, for 45%, would make the expected loss a hundred times too high.
{{ config(enabled=var.has_var('finhealth_exposures')) }}
select
    portfolio,
    company_id
from {{ ref('finhealth', 'portfolio_risk') }}
where loss_given_default not between 0 and 1
