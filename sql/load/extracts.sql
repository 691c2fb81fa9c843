-- The register's extracts in this load that lack a file.
select
    source_number,
    is_dated,
    not has_enterprises and (extract_type is distinct from 'update') as is_loose
from extracts
order by source_number
