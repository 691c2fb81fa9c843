-- What the user lacks for loading and building, in words. Replacing a view or migrating a table takes its owner.
with schemas as (
    select
        name,
        pg_namespace.oid
    from unnest(array[$1, $2]) as wanted (name)
    left join pg_namespace on wanted.name = nspname
)

select 'CREATE on database ' || quote_ident(current_database()) as missing
where
    not has_database_privilege(current_database(), 'create')
    and exists (
        select from schemas
        where oid is null
    )
union all
select 'TEMPORARY on database ' || quote_ident(current_database())
where not has_database_privilege(current_database(), 'temporary')
union all
select privilege || ' on schema ' || quote_ident(name)
from schemas, unnest(array['USAGE', 'CREATE']) as privilege
where not has_schema_privilege(oid, privilege)
union all
select 'the role ' || pg_get_userbyid(relowner) || ', which owns ' || min(relname::text) || ' and others'
from pg_class
inner join schemas on relnamespace = schemas.oid
where relkind in ('r', 'v') and not pg_has_role(relowner, 'usage')
group by relowner
union all
select privilege || ' on ' || string_agg(relname, ', ' order by relname)
from pg_class
inner join schemas on relnamespace = schemas.oid
cross join unnest(array['SELECT', 'INSERT', 'UPDATE', 'DELETE']) as privilege
where relkind = 'r' and pg_has_role(relowner, 'usage') and not has_table_privilege(pg_class.oid, privilege)
group by privilege
