-- What each group owes. A group is named after its topmost parent, and a debtor with no parent is a group of one.
-- UNION drops a row that comes again, so a cycle in a user's own table ends too. Its members then stand alone.
with recursive ancestors (company_id, ancestor_id) as (
    select
        company_id,
        parent_id
    from {{ table('companies') }} as companies
    where parent_id is not null and {{ is_debtor() }}
    union
    select
        ancestors.company_id,
        parents.parent_id
    from ancestors
    inner join {{ table('companies') }} as parents on ancestors.ancestor_id = parents.company_id
    where parents.parent_id is not null
),

tops as (
    select {{ unique_on('ancestors.company_id') }}
        ancestors.company_id,
        ancestors.ancestor_id
    from ancestors
    left join {{ table('companies') }} as parents on ancestors.ancestor_id = parents.company_id
    where parents.parent_id is null
),

totals as (
    select
        debtors.portfolio,
        coalesce(tops.ancestor_id, debtors.company_id) as group_id,
        count(*) as companies,
        sum(debtors.exposure) as exposure,
        sum(debtors.expected_loss) as expected_loss,
        coalesce(sum(debtors.exposure) filter (where debtors.expected_loss is null), 0) as unscored_exposure,
        sum(debtors.overdue_exposure) as overdue_exposure,
        sum(debtors.credit_limit) as credit_limit,
        {{ distinct_texts('debtors.customer_id') }} as customer_id
    from {{ ref('finhealth', 'portfolio_risk') }} as debtors
    left join tops on debtors.company_id = tops.company_id
    group by debtors.portfolio, coalesce(tops.ancestor_id, debtors.company_id)
)

select
    totals.portfolio,
    totals.group_id,
    heads.company_name as group_name,
    totals.companies,
    totals.exposure,
    totals.expected_loss,
    totals.unscored_exposure,
    totals.overdue_exposure,
    totals.credit_limit,
    totals.customer_id
from totals
left join {{ ref('finhealth', 'stg_companies') }} as heads on totals.group_id = heads.company_id
