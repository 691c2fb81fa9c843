-- Published versions that arrived after the active one was made, and that were never activated.
select string_agg(model || '@' || newest, ', ' order by model) as versions
from models
inner join (
    select
        model,
        max(model_version) as newest
    from registry_log
    inner join model_versions using (model, model_version)
    where action = 'publish'
    group by model
) as published using (model)
where newest > active_version and (model, newest) not in (
    select
        model,
        model_version
    from registry_log
    where action = 'activate'
)
