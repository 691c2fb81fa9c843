-- Gives each row of a ledger its debtor, also where it has no company's id.

-- A linked customer stays under the id that its link has, whatever number later files give it.
update staged_exposures as staged set (company_id, written_id, country) = (links.debtor_id, null, null)
from customer_links as links
where (coalesce(staged.portfolio, 'default'), staged.customer_id) = (links.portfolio, links.customer_id);

-- A customer's id may stand on only some of its rows.
update staged_exposures as staged
set (company_id, written_id, country) = (stated.company_id, stated.written_id, stated.country)
from (
    select
        coalesce(portfolio, 'default') as portfolio,
        customer_id,
        min(company_id) as company_id,
        min(written_id) as written_id,
        min(country) as country
    from staged_exposures
    where
        customer_id in (
            select blank.customer_id from staged_exposures as blank
            where blank.company_id is null
        )
    group by 1, 2
    having count(distinct company_id) = 1
) as stated
where
    staged.company_id is null
    and (coalesce(staged.portfolio, 'default'), staged.customer_id) = (stated.portfolio, stated.customer_id);

update staged_exposures set company_id = unmatched_id(portfolio, coalesce(customer_id, name))
where company_id is null;
