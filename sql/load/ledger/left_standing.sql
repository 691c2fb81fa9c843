-- For each portfolio that a ledger gives, the debtors whom it lacks and who still owe.
select
    portfolio,
    count(*) as debtors,
    sum(exposure) as exposure
from lacking_debtors
where
    exposure > 0
    and (
        snapshot_on is not null
        or portfolio in (
            select portfolio from file_totals
            where is_itemised
        )
    )
group by portfolio
order by portfolio
