-- The append-only history of scores, which a refresh of stored_scores writes. Validations, overrides and
-- closed months are kept the same way.

create or replace function refuse_rewriting() returns trigger
language plpgsql as $$
begin
    raise exception '% is append-only.', tg_table_name;
end $$;

do $$
declare
    kept text;
begin
    foreach kept in array array[
        'score_history', 'score_snapshots', 'validation_runs', 'class_overrides', 'closed_provisions'
    ] loop
        execute format(
            'create or replace trigger append_only before update or delete or truncate on %I
            for each statement execute function refuse_rewriting()',
            kept
        );
    end loop;
end $$;

-- Adds the rows of a year that differ from the last ones said, and a snapshot if they or their basis do.
create or replace procedure record_history(chosen_year integer)
language plpgsql set search_path from current as $$
declare
    models_now jsonb := (
        select coalesce(jsonb_object_agg(model, export_model(model, active_version)), '{}')
        from models where active_version is not null
    );
    bounds_now jsonb := (
        select coalesce(jsonb_object_agg(population, by_ratio), '{}')
        from (
            select concat_ws(' ', population, nullif(country, 'BE')) as population,
                jsonb_object_agg(
                    feature, to_jsonb(bounds) - array['population', 'country', 'fiscal_year', 'feature', 'filings']
                ) as by_ratio
            from winsor_bounds as bounds where fiscal_year = chosen_year group by 1
        ) as populations
    );
    snapshot bigint;
begin
    create temporary table changed_scores as
    select
        company_id, closing_date, model, now.filing_id, now.model_version, coalesce(now.status, 'withdrawn') as status,
        now.reasons, now.score, now.probability, now.health_class
    from (select * from stored_scores__stored where fiscal_year = chosen_year) as now
    full join (
        select distinct on (company_id, closing_date, model) * from score_history where fiscal_year = chosen_year
        order by company_id, closing_date, model, snapshot_id desc
    ) as said using (company_id, closing_date, model)
    where (now.filing_id, now.model_version, coalesce(now.status, 'withdrawn'),
           now.reasons, now.score, now.probability, now.health_class)
        is distinct from (said.filing_id, said.model_version, said.status,
                          said.reasons, said.score, said.probability, said.health_class);

    if exists (select from pg_temp.changed_scores) or exists (
        select from (select * from score_snapshots where fiscal_year = chosen_year order by snapshot_id desc limit 1)
            as latest
        where (latest.models, latest.bounds) <> (models_now, bounds_now)
    ) then
        insert into score_snapshots (fiscal_year, models, bounds, recorded_at)
        values (chosen_year, models_now, bounds_now, clock_timestamp()) returning snapshot_id into snapshot;
        insert into score_history (
            snapshot_id, fiscal_year, company_id, closing_date, model, filing_id, model_version, status, reasons, score,
            probability, health_class
        )
        select snapshot, chosen_year, * from pg_temp.changed_scores order by company_id;
    end if;
    drop table pg_temp.changed_scores;
end $$;

-- What was said at a moment. It has no SET clause, so PostgreSQL inlines it and a filter reaches the index.
create or replace function scores_as_of(moment timestamptz) returns table (
    filing_id bigint, company_id text, fiscal_year integer, closing_date date, model text, model_version integer,
    status text, reasons text, score float8, probability float8, health_class integer, said_since timestamptz,
    coefficients jsonb, bounds jsonb, snapshot_id bigint
)
language sql stable parallel safe
begin atomic
    select
        said.filing_id,
        said.company_id,
        said.fiscal_year,
        said.closing_date,
        said.model,
        said.model_version,
        said.status,
        said.reasons,
        said.score,
        said.probability,
        said.health_class,
        said.recorded_at,
        basis.models -> said.model -> 'coefficients',
        basis.bounds,
        basis.snapshot_id
    from (
        select distinct on (history.company_id, history.fiscal_year, history.closing_date, history.model)
            history.*,
            snapshots.recorded_at
        from score_history as history
        inner join score_snapshots as snapshots using (snapshot_id)
        where snapshots.recorded_at <= moment
        order by
            history.company_id asc, history.fiscal_year asc, history.closing_date asc,
            history.model asc, history.snapshot_id desc
    ) as said
    inner join (
        select distinct on (fiscal_year) * from score_snapshots
        where recorded_at <= moment
        order by fiscal_year asc, snapshot_id desc
    ) as basis using (fiscal_year)
    where said.status <> 'withdrawn';
end;
