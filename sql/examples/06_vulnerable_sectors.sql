-- Which sectors have the most vulnerable companies?
select
    fiscal_year,
    member as sector,
    sum(share) as vulnerable
from finhealth.class_shares
where model = 'nbb_2011' and dimension = 'sector' and health_class >= 6 and not is_small_group
group by fiscal_year, member
order by fiscal_year desc, vulnerable desc;
