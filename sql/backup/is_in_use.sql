-- Whether the schema holds anything of a user's that a restore would replace.
select exists(
    select from companies
    union all
    select from loads
    union all
    select from output_gaps
    union all
    select from exchange_rates
    union all
    select from dated_rates
    union all
    select from provision_matrix
    union all
    select from class_overrides
    union all
    select from closed_provisions
    union all
    select from custom_features
    union all
    select from score_snapshots
    union all
    select from validation_runs
    union all
    select from model_versions
    where
        origin = 'fitted' or model_version > 1 and (model, model_version) not in (
            select
                model,
                model_version
            from registry_log
            where action = 'publish'
        )
    union all
    select from registry_log
    where action = 'edit'
) as is_in_use
