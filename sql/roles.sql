-- Three roles to grant to your users, named after the schema:
-- finhealth_reader, finhealth_loader and finhealth_modeller.
-- Run it as the schema's owner, with the right to create roles, and with the schema first on the search path.
-- `finhealth db roles` does that. Run it again after an upgrade, which may add views and tables.
do $$
declare
    home text := current_schema();
    reader text := home || '_reader';
    loader text := home || '_loader';
    modeller text := home || '_modeller';
    role text;
    public_view regclass;
begin
    foreach role in array array[reader, loader, modeller] loop
        if not exists (select from pg_roles where rolname = role) then
            execute format('create role %I', role);
        end if;
        execute format('grant usage on schema %I to %I', home, role);
    end loop;

    -- The reader sees the public views and the published figures, and changes nothing.
    for public_view in select oid from pg_class
        where relnamespace = to_regnamespace(quote_ident(home)) and relkind = 'v' loop
        execute format('grant select on %s to %I', public_view, reader);
    end loop;
    execute format('grant select on coefficients, paper_benchmarks, score_history, score_snapshots, validation_runs,
        closed_provisions, limit_shares, provision_matrix, alembic_version, installed_parts to %I', reader);

    foreach role in array array[loader, modeller] loop
        execute format('grant usage on schema %I to %I', home || '_internal', role);
        execute format('grant select on all tables in schema %I, %I to %I', home, home || '_internal', role);
        execute format('grant usage on all sequences in schema %I to %I', home, role);
        execute format('grant execute on procedure refresh_statistics to %I', role);
        execute format('grant insert on extra_columns to %I', role);
        -- The database itself fills in who validated, and when.
        execute format(
            'grant insert (model, model_version, is_strict, verdict, grounds, label, horizon_days, as_of, first_year,
            last_year, filings, failures, rows_digest, auc, options, figures) on validation_runs to %I',
            role
        );
    end loop;
    execute format(
        'grant insert, update, delete on companies, filings, statements, other_amounts, filing_extras,
        legal_events, activities,
        overdue_credit, output_gaps, exchange_rates, exposures, register_extracts, register_backlog, loads, load_files,
        load_changes, stated_countries, dated_rates, customer_links, provision_matrix, limit_shares to %I',
        loader
    );
    -- Here too, the database fills in who did it, and when.
    execute format(
        'grant insert (company_id, override_class, reason, author, ends_on, model, model_version, model_class,
        filing_id) on class_overrides to %I',
        loader
    );
    execute format(
        'grant insert (portfolio, closed_on, company_id, bucket, customer_id, company_name, currency, exposure,
        probability, loss_given_default, matrix_rate, provision, basis, assumed, model, model_version, health_class,
        final_class, as_of) on closed_provisions to %I',
        loader
    );
    execute format(
        'grant insert, update, delete on models, model_versions, coefficients, model_clips, model_classes,
        custom_features to %I',
        modeller
    );
    execute format('grant update (label, unit) on extra_columns to %I', modeller);
end $$;
