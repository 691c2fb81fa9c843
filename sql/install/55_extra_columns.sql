-- Each numeric extra column and each formula is a column of several views, and a view has 1,600 at most.

-- The columns that the views have for extra columns and formulas, or will have.
-- One that was removed keeps its place until the next build, and beyond it while a user's view reads `features`.
create or replace function own_feature_columns() returns table (name text, is_built boolean)
language sql stable set search_path from current as $$
    select name, bool_or(is_built)
    from (
        select 'extra_' || name as name, false as is_built from extra_columns
        union all
        select 'custom_' || name, false from custom_features
        union all
        select attname, true from pg_attribute
        where attrelid in (to_regclass('int_custom_features'), to_regclass('features')) and attname ~ '^(extra|custom)_'
    ) as columns
    group by name;
$$;

create or replace function most_own_features() returns integer
language sql immutable as 'select 1000';

create or replace function limit_own_features() returns trigger
language plpgsql set search_path from current as $$
declare
    wanted integer;
    retired integer;
begin
    select count(*) into wanted from own_feature_columns() having not bool_and(is_built);
    if wanted > most_own_features() and exists (select from new_rows) then
        retired := wanted - (select count(*) from extra_columns) - (select count(*) from custom_features);
        raise program_limit_exceeded using message = format(
            'the database would have %s numeric extra columns and formulas, and can have %s. '
            'Leave out those that you do not need.',
            wanted, most_own_features()
        ) || case when retired > 0 then format(
            ' %s of them were removed: `finhealth build` frees their places, unless a view of yours reads `features`.',
            retired
        ) else '' end;
    end if;
    return null;
end $$;

create or replace trigger limit_own_features after insert on extra_columns
referencing new table as new_rows for each statement execute function limit_own_features();

create or replace trigger limit_own_features after insert on custom_features
referencing new table as new_rows for each statement execute function limit_own_features();

-- The extra columns that a model or a formula reads.
create or replace function extra_columns_in_use() returns setof text
language sql stable set search_path from current as $$
    select distinct (regexp_matches(words, '\mextra_([a-z0-9_]+)', 'g'))[1]
    from (
        select term from coefficients
        union all
        select postfix from custom_features
        union all
        select segment_by from model_versions
    ) as definitions (words);
$$;

-- Forgets the extra columns that nothing reads, and in which no row has a number.
create or replace procedure prune_extra_columns()
language sql security definer set search_path from current as $$
    delete from extra_columns
    where name not in (select extra_columns_in_use()) and name not in (
        select distinct key
        from (select extras from filing_extras union all select extras from companies) as described, jsonb_each(extras)
        where jsonb_typeof(value) = 'number'
    );
$$;

-- A database with more than the limit can't build. The surplus stays stored in `extras`, and is no feature.
do $$
begin
    if (select count(*) from own_feature_columns()) > most_own_features() then
        call prune_extra_columns();
        delete from extra_columns
        where 'extra_' || name in (
            select name from (
                select name,
                    is_built or name ~ '^custom_' or substr(name, 7) in (select extra_columns_in_use()) as stays
                from own_feature_columns()
                order by stays desc, name
                offset most_own_features()
            ) as surplus
            where not stays
        );
    end if;
end $$;
