-- An undo works on the parts of a row. A part is what one source gives whole, such as a company's name with its
-- name_source, or one extra column. Here a row is an object, with a member extras.NAME for each extra column.

create or replace function flat_row(stored jsonb) returns jsonb
language sql immutable parallel safe as $$
    select coalesce(jsonb_object_agg('extras.' || key, value), '{}') || (stored - 'extras')
    from jsonb_each(nullif(stored -> 'extras', 'null'));
$$;

-- The other way round: {"extras.a": 1, "extras.b": null, "name": "A"} gives {"extras": {"a": 1}}.
create or replace function nested_extras(flat jsonb) returns jsonb
language sql immutable parallel safe as $$
    select jsonb_build_object('extras', jsonb_object_agg(substr(key, length('extras.') + 1), value))
    from jsonb_each(flat)
    where starts_with(key, 'extras.') and value <> 'null';
$$;

create or replace function part_of(relation text, column_name text) returns text
language sql immutable parallel safe as $$
    select case
        when starts_with(column_name, 'extras.') or relation in ('filings', 'filing_extras') then column_name
        when relation = 'companies' then regexp_replace(column_name, '_(source|stated|version)$', '')
        else 'row'
    end;
$$;

create or replace function parts_of(relation text, flat jsonb) returns table (part text, cells jsonb)
language sql immutable parallel safe rows 5 set search_path from current as $$
    select part_of(relation, key), jsonb_object_agg(key, value) from jsonb_each(flat) group by 1;
$$;

-- Whether a column only tells how recent a company's details are.
create or replace function is_provenance(column_name text) returns boolean
language sql immutable parallel safe as $$
    select column_name ~ '^(described_on|(name|founded_on|legal_form|nace|postal_code)_source)$';
$$;

-- Of two values of a part, a load keeps the one with the higher rank, or else the last. The rules are in sql/load:
-- the newest source of a detail, the earliest deposit, and the user's activity before the register's.
create or replace function rank_of(part text, cells jsonb) returns text
language sql immutable parallel safe as $$
    select coalesce(case
        when part = 'described_on' then cells ->> part
        when part = 'filed_on' then translate(cells ->> part, '0123456789', '9876543210')
        when cells ->> 'is_registered' = 'false' then 'own'
        when cells ->> (part || '_source') is not null then cells ->> (part || '_source')
        when cells ? (part || '_source') and cells ->> part is not null then '0'
    end, '');
$$;

-- What a row that a load added was before: NULL in each column that a load may have filled.
-- A company's detail with no source, or a situation with no register behind it, came from plain SQL.
create or replace function blank_row(relation text, flat jsonb) returns jsonb
language sql immutable parallel safe set search_path from current as $$
    select coalesce(jsonb_object_agg(key, 'null'::jsonb), '{}')
    from jsonb_each(flat), concat(part_of(relation, key), '_source') as source
    where case
        when relation = 'companies' and flat ? source and not starts_with(key, 'extras.')
            then flat ->> source is not null
        when key in ('legal_situation', 'registered_on')
            then coalesce(flat ->> 'listed_on', flat ->> 'deleted_on') is not null
        else value <> 'null'
    end;
$$;
