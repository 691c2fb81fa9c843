select
    versions.model,
    versions.model_version,
    coalesce(versions.model_version = models.active_version, false) as is_active,
    versions.origin,
    versions.method,
    versions.title,
    versions.source,
    versions.population,
    versions.higher_is_riskier,
    versions.created_at
from {{ table('model_versions') }} as versions
inner join {{ table('models') }} as models on versions.model = models.model
