select
    classes.health_class,
    classes.class_label,
    classes.cutoff,
    classes.failure_rate_3y
from {{ table('model_classes') }} as classes
inner join {{ table('models') }} as models
    on classes.model = models.model and classes.model_version = models.active_version
where classes.model = 'nbb_2011'
