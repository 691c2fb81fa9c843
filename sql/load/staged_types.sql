-- The type of each column of the staging tables.
select
    relname,
    attname,
    typname
from pg_class
inner join pg_attribute on pg_class.oid = attrelid
inner join pg_type on atttypid = pg_type.oid
where relnamespace = pg_my_temp_schema() and relname ~ '^staged_' and attnum > 0
