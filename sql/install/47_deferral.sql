-- Puts off the refresh of statistics that nothing needs yet. Their views then compute those parts in each query, so
-- they are slow but right. dbt_project/macros/postgres/stored_views.sql has the views.

-- Whether the scores of these models, or with NULL of any that is built, may read a relation. A formula may too.
-- A wrong answer costs only time.
create or replace function is_needed(this stored_relations, model_names text[]) returns boolean
language sql stable set search_path from current as $$
    select exists (
        select from (
            select part from model_parts() where is_wanted and coalesce(model = any(model_names), true)
            union all
            select postfix from custom_features
        ) as uses
        where part ~ ('\m(' || this.needed_by || ')\M')
    );
$$;

create or replace procedure defer_relation(stored_relation text)
language sql set search_path from current as $$
    insert into deferred_parts
    select relation, fiscal_year, model, model_version from stale_parts(stored_relation)
    on conflict do nothing;
$$;

-- Frozen statistics must all be stored.
create or replace procedure store_deferred_parts(stored_relation text)
language plpgsql set search_path from current as $$
declare
    parts stored_years[] := array(
        select (relation, fiscal_year, model, model_version, '')::stored_years from deferred_parts
        where relation = stored_relation
    );
begin
    call refresh_parts(stored_relation, parts, null);
end $$;

-- Refreshes only what the scores of these models read, and puts off the rest until the next whole refresh.
-- Stored marts and copies read everything, so beside them nothing is put off. Returns whether anything was.
create or replace function refresh_for_scores(model_names text[]) returns boolean
language plpgsql security definer set search_path from current as $$
declare
    this stored_relations;
    borrowers integer[];
    has_put_off boolean := false;
begin
    perform wait_for_other_refreshes();
    for this in select * from stored_relations order by step, relation loop
        if this.waits_for is null or is_needed(this, model_names)
            or this.waits_for = 'model' and not is_needed(this, null)
            or exists (select from stored_relations where is_mart or follows_models) then
            call refresh_relation(this.relation);
            continue;
        end if;
        call defer_relation(this.relation);
        has_put_off := has_put_off or exists (select from deferred_parts where relation = this.relation);
        if not this.by_year then
            -- A calendar of bounds. A year that borrows the bounds of a changed one has the same row, and moves too.
            execute format(
                'select array_agg(other.fiscal_year) from %1$I as changed
                join %1$I as other on to_jsonb(other) - ''fiscal_year'' = to_jsonb(changed) - ''fiscal_year''
                where other.fiscal_year >= changed.fiscal_year
                    and changed.fiscal_year in (select fiscal_year from deferred_parts where relation = any($1))',
                this.relation || '__stored'
            ) into borrowers using this.reads;
            call pass_changes_on(this.relation, coalesce(borrowers, '{}'), null);
        end if;
    end loop;
    return has_put_off;
end $$;

revoke execute on function refresh_for_scores from public;
