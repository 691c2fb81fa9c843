-- Which stored rows are out of date, and which a query may read.

-- What the labels and the standing of companies rest on, besides the tables. It holds the as-of date.
create or replace function label_basis() returns text
language plpgsql stable set search_path from current set datestyle = iso as $$
begin
    return (select md5(string_agg(defined::text, '' order by model)) from int_label_definitions as defined);
end $$;

-- The parts of a relation that are out of date: years, or years of the versions that have score percentiles.
-- A relation that does not go by year has one part, the year 0.
create or replace function stale_parts(stored_relation text) returns setof stored_years
language sql stable set search_path from current set extra_float_digits = 1 as $$
    with this as (
        select * from stored_relations where relation = stored_relation
    ),
    wanted as (
        select
            model, model_version, model_version = active_version as is_active,
            version_is_built(model, model_version) as is_built, md5(export_model(model, model_version)::text) as digest
        from model_versions
        join models using (model)
        where (model_version = active_version or keep_built and class_basis = 'decile')
            and (select by_model or follows_models from this)
    ),
    versions as (
        select model, model_version, digest from wanted where is_built and (select by_model from this)
        union all
        select '', 0, concat(
            (select md5(string_agg(wanted::text, '' order by model)) from wanted where is_active),
            case when follows_labels then label_basis() end
        )
        from this where not by_model
    ),
    years as (
        select fiscal_year, count(*) as changes from year_changes where (select by_year from this) group by fiscal_year
        union all
        select 0, case when by_company then 0 else (select count(*) from year_changes) end from this where not by_year
    )
    select stored_relation, fiscal_year, model, model_version, changes || digest from years, versions
    except
    select * from stored_years where relation = stored_relation;
$$;

create or replace function outdated_parts() returns setof stored_years
language sql stable set search_path from current set jit = off as $$
    select part.* from stored_relations as known, stale_parts(known.relation) as part;
$$;

-- These two run as their owner, so that a dashboard can ask.
create or replace function statistics_are_stale() returns boolean
language sql stable security definer set search_path from current as $$
    select exists (select from (select distinct relation from stale_companies) as noted, readers_of(noted.relation))
        or exists (select from outdated_parts());
$$;

create or replace function marts_are_stale() returns boolean
language sql stable security definer set search_path from current as $$
    select exists (select from stored_relations where is_mart) and statistics_are_stale();
$$;

-- The variables of a connection under which stored marts would give the wrong rows.
create or replace function overrides_of_marts() returns text[]
language sql immutable parallel safe as $$
    select array['finhealth.marts', 'finhealth.as_of', 'finhealth.horizon_days', 'finhealth.failure_events'];
$$;

-- Whether this connection must compute a mart, although it is stored.
create or replace function reads_live(follows_labels boolean) returns boolean
language sql stable parallel safe set search_path from current as $$
    select bool_or(coalesce(current_setting(name, true), '') not in ('', 'stored'))
    from unnest(overrides_of_marts()) as name
    where follows_labels or name = 'finhealth.marts';
$$;

-- What reads_live() said when the query was planned. PostgreSQL calls an immutable function while it plans, and so
-- drops a mart's other branch. Otherwise it would plan and JIT-compile the live branch for each read of stored rows.
-- A plan that is kept may outlast the answer, so every mart passes it to checked_plan().
create or replace function was_planned_live(follows_labels boolean) returns boolean
language sql immutable parallel safe set search_path from current as $$
    select reads_live(follows_labels);
$$;

-- Runs once in each query. A plan for live rows stays right, since those follow the connection's variables.
create or replace function checked_plan(is_live boolean, follows_labels boolean) returns boolean
language plpgsql stable parallel safe set search_path from current as $$
begin
    if not is_live and reads_live(follows_labels) then
        raise exception 'This statement was prepared for the stored marts, before a finhealth variable was set. '
            'Run DISCARD PLANS, and then the statement again.' using errcode = 'object_not_in_prerequisite_state';
    end if;
    return true;
end $$;
