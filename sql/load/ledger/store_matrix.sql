-- A matrix replaces the rates of the buckets that it names. Of two files, the last counts.
insert into stated_again
select
    'provision_matrix' as relation,
    jsonb_build_array(bucket) as key,
    '{"rate": null}' as stated
from provision_matrix
where bucket in (select bucket from staged_matrix);

with latest as (
    select distinct on (bucket) * from staged_matrix
    order by bucket asc, source_number desc
),

changed as (
    insert into provision_matrix as stored (bucket, rate)
    select
        bucket,
        rate
    from latest
    on conflict (bucket) do update
        set rate = excluded.rate
        where stored.rate <> excluded.rate
    returning bucket
)

insert into stored_rows
select
    source_number,
    row_number
from latest inner join changed using (bucket);
