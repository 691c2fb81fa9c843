-- Activation, deactivation and rollback. Each is an update of one row, so a query sees one version or the other.

-- What the views must have compiled to score each version: its terms and clips, under its form.
create or replace function model_parts() returns table (model text, model_version integer, part text, is_wanted boolean)
language sql stable set search_path from current as $$
    select
        model,
        model_version,
        concat_ws(' ', model, population, segment_by, transform, link, class_basis, part),
        keep_built or model_version is not distinct from active_version
    from model_versions
    join models using (model)
    join (
        select model, model_version, segment || ' ' || term as part from coefficients
        union all
        select model, model_version, 'clip ' || feature from model_clips
    ) as parts using (model, model_version);
$$;

create or replace function version_is_built(model_name text, version_number integer) returns boolean
language plpgsql stable set search_path from current as $$
begin
    if to_regclass('int_built_parts') is null then
        return false;
    end if;
    return not exists (
        select part from model_parts() where model = model_name and model_version = version_number
        except
        select part from int_built_parts
    );
end $$;

-- The given version, or the newest. Raises an error that says what exists if there is none.
create or replace function find_version(model_name text, version_number integer default null) returns integer
language plpgsql stable set search_path from current as $$
declare
    newest integer := (select max(model_version) from model_versions where model = model_name);
begin
    if newest is null then
        raise exception 'There is no model %. `finhealth models list` shows them all.', quote_nullable(model_name);
    elsif version_number is not null
        and not exists (select from model_versions where model = model_name and model_version = version_number) then
        raise exception '% has no version %. Its newest is %.', model_name, version_number, newest;
    end if;
    return coalesce(version_number, newest);
end $$;

create or replace procedure activate_model(model_name text, version_number integer default null)
language plpgsql set search_path from current as $$
declare
    chosen integer := find_version(model_name, version_number);
    replaced integer;
begin
    select active_version into replaced from models where model = model_name for update;
    if chosen = replaced then
        return;
    elsif exists (select from model_versions
        where model = model_name and model_version = chosen and origin = 'specification') then
        raise exception '% has no coefficients. Estimate them with `finhealth fit NAME --like %`.',
            model_name, model_name;
    elsif not version_is_built(model_name, chosen) then
        if replaced is not null then
            raise exception 'The views lack terms of %@%, so its scores would go blank. '
                'Use `finhealth models activate`, which builds first.',
                model_name, chosen;
        end if;
        raise warning '% has no scores until the next `finhealth build`.', model_name;
    end if;
    -- The version that leaves stays in the views, so that a rollback needs no build.
    update model_versions set keep_built = model_version is not distinct from replaced
    where model = model_name and model_version in (chosen, replaced);
    update models set active_version = chosen where model = model_name;
end $$;

create or replace procedure deactivate_model(model_name text)
language plpgsql set search_path from current as $$
begin
    perform find_version(model_name);
    update models set active_version = null where model = model_name;
end $$;

-- The version that a rollback returns to. Each rollback goes one activation further back.
create or replace function previous_version(model_name text) returns integer
language plpgsql stable set search_path from current as $$
declare
    entry record;
    undone integer := 0;
begin
    perform find_version(model_name);
    for entry in select * from registry_log
        where model = model_name and action in ('activate', 'deactivate', 'rollback') order by entry_id desc loop
        undone := undone + case when entry.action = 'rollback' then 1 else -1 end;
        if undone < 0 and entry.details ->> 'before' is not null then
            return entry.details ->> 'before';
        end if;
        exit when undone < 0;
    end loop;
    raise exception '% has no earlier active version to go back to. '
        'Choose one with `finhealth models activate %@VERSION`.',
        model_name, model_name;
end $$;

create or replace procedure rollback_model(model_name text)
language plpgsql set search_path from current as $$
begin
    perform from models where model = model_name for update;
    perform set_config('finhealth.action', 'rollback', true);
    call activate_model(model_name, previous_version(model_name));
    perform set_config('finhealth.action', '', true);
end $$;
