-- Aggregates for rows that are sorted by preference.

create or replace function first_of_two(anyelement, anyelement) returns anyelement
language sql immutable strict parallel safe as 'select $1';

-- The first value that is not NULL.
create or replace aggregate first_known(anyelement) (sfunc = first_of_two, stype = anyelement);  -- noqa: LT01

create or replace function keep_members(jsonb, jsonb) returns jsonb
language sql immutable strict parallel safe as 'select $2 || $1';

-- One object with the first value of each key.
create or replace aggregate first_members(jsonb) (sfunc = keep_members, stype = jsonb);  -- noqa: LT01

-- A stored detail of a company, in the form that sql/load/20_companies.sql compares: its source, no arrival, and its
-- values. One that plain SQL stored has no source, and is older than any but a list of debtors.
create or replace function stored_detail(source text, value text, second_value text default null) returns text[]
language sql immutable parallel safe as $$
    select case when source is not null or value is not null
        then array[coalesce(source, '0'), '', value, second_value] end;
$$;
