-- Logs every activation and every direct edit of a coefficient, whoever makes it.

create or replace function log_activation() returns trigger
language plpgsql security definer set search_path from current as $$
begin
    insert into registry_log (model, model_version, action, details)
    values (
        new.model,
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
