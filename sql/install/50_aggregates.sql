-- Aggregates for rows that are sorted by preference.

create or replace function first_of_two(anyelement, anyelement) returns anyelement
language sql immutable strict parallel safe as 'select $1';

-- The first value that is not NULL.
create or replace aggregate first_known(anyelement) (sfunc = first_of_two, stype = anyelement);  -- noqa: LT01

create or replace function keep_members(jsonb, jsonb) returns jsonb
language sql immutable strict parallel safe as 'select $2 || $1';

-- One object with the first value of each key.
create or replace aggregate first_members(jsonb) (sfunc = keep_members, stype = jsonb);  -- noqa: LT01
