-- Each version with its class cut-offs as one ascending array. They are signed so that higher is healthier.
{% do check_inputs() %}
select
    versions.model,
    versions.model_version,
    versions.population,
    coalesce(versions.segment_by, '') as segment_by,
    versions.transform,
    coalesce(versions.link, '') as link,
    versions.class_basis,
    versions.link_intercept,
    versions.link_slope,
    versions.higher_is_riskier,
    versions.keep_built,
    coalesce(versions.model_version = models.active_version, false) as is_active,
    classes.class_count,
    case when versions.higher_is_riskier then classes.negated_cutoffs else classes.cutoffs end as cutoffs
from {{ table('model_versions') }} as versions
inner join {{ table('models') }} as models on versions.model = models.model
left join (
    select
        model,
        model_version,
        cast(count(*) as integer) as class_count,
        {{ sorted_array('cutoff') }} as cutoffs,
        {{ sorted_array('-cutoff') }} as negated_cutoffs
    from {{ table('model_classes') }} as classes
    group by model, model_version
) as classes on versions.model = classes.model and versions.model_version = classes.model_version
