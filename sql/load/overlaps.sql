-- A new filing that closes soon before or after one from another file, in the same fiscal year, though the later of
-- the two does not say that it starts after the earlier. They may be one set of accounts under two dates.
select distinct on (fresh.source_number)
    fresh.source_number,
    fresh.row_number,
    fresh.company_id,
    fresh.closing_date,
    other.closing_date as other_date,
    count(*) over (partition by fresh.source_number) as cases
from fresh
inner join filings as other using (company_id, fiscal_year)
left join fresh as also_fresh on other.filing_id = also_fresh.filing_id
where
    (fresh.company_id, fresh.fiscal_year) in (select
        company_id,
        fiscal_year
    from closings)
    and other.is_current
    and coalesce(also_fresh.source_number, 0) < fresh.source_number
    and abs(fresh.closing_date - other.closing_date) between 1 and 340
    and coalesce(
        case when fresh.closing_date > other.closing_date then fresh.start_date else other.start_date end,
        '-infinity'
    ) < least(fresh.closing_date, other.closing_date)
order by fresh.source_number, fresh.row_number
