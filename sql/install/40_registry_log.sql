-- Logs every activation, every direct edit of a coefficient and every change of the models in use, whoever makes it.

create or replace function log_activation() returns trigger
language plpgsql security definer set search_path from current as $$
begin
    insert into registry_log (model, model_version, action, details)
    values (
        coalesce(new.model, old.model),
        new.active_version,
        case
            when new.active_version is null then 'deactivate'
            else coalesce(nullif(current_setting('finhealth.action', true), ''), 'activate')
        end,
        jsonb_build_object('before', old.active_version)
    );
    return null;
end $$;

create or replace trigger log_activation after update on models
for each row when (old.active_version is distinct from new.active_version) execute function log_activation();

create or replace trigger log_arrival after insert on models
for each row when (new.active_version is not null) execute function log_activation();

create or replace trigger log_removal after delete on models
for each row when (old.active_version is not null) execute function log_activation();

create or replace function log_coefficient_edit() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    edited coefficients := coalesce(new, old);
begin
    -- The rows that a version is created with, in the same transaction, are no edit.
    insert into registry_log (model, model_version, action, details)
    select
        model,
        model_version,
        'edit',
        jsonb_build_object(
            'segment', edited.segment, 'term', edited.term, 'before', old.coefficient, 'after', new.coefficient
        )
    from model_versions
    where model = edited.model and model_version = edited.model_version
        and (tg_op <> 'INSERT' or created_at <> now())
        and old is distinct from new;
    return null;
end $$;

create or replace trigger log_coefficient_edit after insert or update or delete on coefficients
for each row execute function log_coefficient_edit();

-- Logs the setting primary_models or foreign_models, unless its last entry says the same. The entry goes by the first
-- model. A build calls this too, since a dbt variable can override the setting.
create or replace procedure log_models_in_use(setting_name text, names text)
language plpgsql set search_path from current as $$
declare
    logged text := (
        select details ->> 'after' from registry_log
        where action = 'use' and details ->> 'setting' = setting_name
        order by entry_id desc limit 1
    );
begin
    if names <> coalesce(logged, 'none') then
        insert into registry_log (model, action, details)
        values (
            split_part(coalesce(nullif(names, 'none'), logged), ',', 1),
            'use',
            jsonb_build_object('setting', setting_name, 'before', logged, 'after', names)
        );
    end if;
end $$;

create or replace function log_settings() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    primary_models text := (select value from settings where name = 'primary_models');
    foreign_models text := (select value from settings where name = 'foreign_models');
begin
    call log_models_in_use('primary_models', coalesce(primary_models, 'nbb_2011'));
    call log_models_in_use('foreign_models', coalesce(foreign_models, 'none'));
    return null;
end $$;

create or replace trigger log_settings after insert or update or delete or truncate on settings
for each statement execute function log_settings();

-- The models that were in use at a moment, as far as the log reaches. Who may read the history may read this.
create or replace function models_in_use_as_of(moment timestamptz)
returns table (preference integer, model text, used_for text, listed_since timestamptz)
language sql stable security definer set search_path from current as $$
    with lists as (
        select distinct on (details ->> 'setting')
            details ->> 'setting' = 'foreign_models' as is_foreign,
            string_to_array(nullif(details ->> 'after', 'none'), ',') as names,
            logged_at
        from registry_log
        where action = 'use' and logged_at <= moment
        order by details ->> 'setting', entry_id desc
    ),
    listed as (
        select distinct on (name) name, is_foreign, place, logged_at
        from lists, unnest(names) with ordinality as each_name (name, place)
        order by name, is_foreign, place
    )
    select
        row_number() over (order by is_foreign, place)::integer,
        name,
        case when is_foreign then 'filings from abroad' else 'all filings' end,
        logged_at
    from listed
    order by 1;
$$;
