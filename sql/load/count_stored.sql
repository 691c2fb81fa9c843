-- A row of filings is either fresh or known. A fresh one counts once, whatever else it changed.
with added as (
    select
        source_number,
        count(*) as rows_stored
    from fresh
    group by source_number
),

others as (
    select
        source_number,
        row_number
    from stored_rows
    where source_number not in (select source_number from added)
    union
    select
        source_number,
        row_number
    from stored_rows
    inner join known using (source_number, row_number)
)

select
    source_number,
    coalesce(max(added.rows_stored), 0) + count(others.source_number) as rows_stored
from added
full join others using (source_number)
group by source_number
