update loads set rows_stored = counted.rows_stored
from (
    select source_number, count(*) as rows_stored
    from (select distinct source_number, row_number from stored_rows) as once
    group by source_number
) as counted
where loads.load_id = counted.source_number
returning loads.load_id, loads.rows_stored
