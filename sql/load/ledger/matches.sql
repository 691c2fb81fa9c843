-- Each debtor of the load that no link holds, with its company. `other_name` is the name that another source gave.
select
    given.*,
    companies.country,
    case when coalesce(companies.name_source, 'sql') <> '' then companies.name end as other_name,
    exists(
        select from filings
        where filings.company_id = given.company_id
    ) as has_accounts
from (
    select
        source_number,
        company_id,
        name,
        min(row_number) as row_number,
        bool_or(customer_id is not null or starts_with(company_id, 'customer:')) as is_customer
    from staged_exposures as staged
    where
        not exists (
            select from customer_links as links
            where (links.portfolio, links.debtor_id) = (coalesce(staged.portfolio, 'default'), staged.company_id)
        )
    group by source_number, company_id, name
) as given
inner join companies using (company_id)
order by source_number, row_number
