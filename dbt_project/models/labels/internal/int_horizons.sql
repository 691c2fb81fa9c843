-- What each version's probability means. A paper that gives no probability may still give its classes' failure rates.
select {{ unique_on('model, model_version') }}
    model,
    model_version,
    own.probability_days as horizon_days,
    own.assumed_rate,
    versions.origin = 'published' and versions.link is null as has_class_rates
from {{ ref('finhealth', 'model_labels') }} as own
inner join {{ table('model_versions') }} as versions using (model, model_version)
