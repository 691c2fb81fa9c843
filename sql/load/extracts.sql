-- The register's extracts in a load, oldest first. One without its meta.csv counts as today's.
select extract, coalesce(max(snapshot_on), current_date) as snapshot_on
from staged_register
group by extract
order by 2, 1
