-- A filing is in a version's sample if the fit or the calibration could learn from it.
-- The test rows are those that the fit held out or, if it held out no years, also those of all other years.
-- A version that states no sample, as a published one, has no rows.
{% set training = '(' ~ words_for_part('train') ~ ')' %}
{% set testing = '(' ~ words_for_part('test') ~ ')' %}
with versions as (
    select * from {{ ref('finhealth', 'model_labels') }}
    where
        coalesce(train_from, test_from, calibrated_from, weighted_from) is not null
        or coalesce(split_column, weight_column) is not null
),

cells as (
    select
        versions.*,
        filings.filing_id,
        filings.fiscal_year,
        {{ lower_case(extra_cell('versions.split_column')) }} as fit_cell,
        {{ lower_case(extra_cell('versions.calibration_split_column')) }} as calibration_cell,
        {{ extra_cell('versions.weight_column') }} as weight_cell
    from versions
    cross join {{ ref('finhealth', 'stg_filings') }} as filings
    left join {{ ref('finhealth', 'stg_companies') }} as companies on filings.company_id = companies.company_id
    left join {{ table('filing_extras') }} as own
        on filings.company_id = own.company_id and filings.closing_date = own.closing_date
)

select
    model,
    model_version,
    filing_id,
    fiscal_year,
    case
        when fiscal_year between train_from and train_to and (split_column is null or fit_cell in {{ training }})
            then 'train'
        when
            fiscal_year between calibrated_from and calibrated_to
            and (calibration_split_column is null or calibration_cell in {{ training }})
            then 'train'
        when fiscal_year between test_from and test_to or fit_cell in {{ testing }} then 'test'
        when test_from is not null or fit_cell is not null or fiscal_year between train_from and train_to then null
        when coalesce(train_from, calibrated_from) is not null then 'test'
    end as part,
    {{ stated_weight('weight_cell') }} as weight,
    case when fiscal_year between weighted_from and weighted_to then failure_weight end as failure_weight
from cells
