select
    source_number,
    count(*) as rows_stored
from (select distinct
    source_number,
    row_number
from stored_rows) as once
group by source_number
