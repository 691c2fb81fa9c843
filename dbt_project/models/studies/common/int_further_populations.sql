-- The populations and segments of the other published models, in the columns that int_populations explains.
-- Each covers a company's own accounts with a positive total, whatever its size, currency or form (ours).
{% set positive = {'no_assets': 'total_assets <= 0'} %}
{% set company = dict(
    {'format': "format in ('association', 'consolidated')", 'legal_form': "legal_form = 'association'"}, **positive
) %}
{% set holding = "substr(nace, 1, 4) = '7415' and nace_version = '1.1'"
    ~ " or substr(nace, 1, 3) = '642' and nace_version <> '1.1'" %}
select
    *,
    {{ reasons(positive) }} as any_accounts_exclusions,
    {{ reasons(company) }} as companies_exclusions,
    {{ reasons(dict(company, sector="sector <> 'manufacturing'")) }} as manufacturing_exclusions,
    {{ reasons({'sector': 'nace is null'}) }} as manufacturing_missing,
    {{ reasons(dict(company, holding=holding, too_small='total_assets * exchange_rate < 50000')) }}
        as dn_exclusions,
    {% for column in ['any_accounts_missing', 'companies_missing', 'dn_missing', 'any_accounts_notes',
        'companies_notes', 'manufacturing_notes', 'dn_notes'] -%}
        {{ reasons({}) }} as {{ column }},
    {% endfor -%}
    {{ sector_of('danish') }} as dn_sector,
    -- Staff is rounded, and at least 1 (ours).
    case
        when employees < 1.5 then '1'
        when employees < 10.5 then '2-10'
        when employees < 20.5 then '11-20'
        when employees < 100.5 then '21-100'
        when employees >= 100.5 then 'over_100'
    end as staff_band
from {{ ref('finhealth', 'int_further_amounts') }}
