-- A class's outlook follows from its published label. A class with no such label is judged by its failure rate:
-- twice that of the model's whole sample is vulnerable, and half is favourable. That rule gives the flagship's own
-- labels. Failing that too, the worst fifth of the classes is vulnerable. The last class always is (all ours).
with classes as (
    select
        *,
        cast(count(*) over of_version as integer) as class_count,
        sum(share * failure_rate) over of_version / nullif(sum(share) over of_version, 0) as mean_rate
    from {{ table('model_classes') }} as classes
    window of_version as (partition by model, model_version)
)

select {{ unique_on('classes.model, classes.model_version, classes.health_class') }}
    classes.model,
    classes.model_version,
    coalesce(classes.model_version = models.active_version, false) as is_active,
    health_class,
    class_count,
    class_label,
    case
        when class_label in ('favourable', 'healthy', 'safe', 'no distress') then 'favourable'
        when class_label in ('neutral', 'grey') or class_count = 1 then 'neutral'
        when class_label in ('vulnerable', 'distress') or class_label like 'at risk%' then 'vulnerable'
        when health_class = class_count then 'vulnerable'
        when failure_rate >= 2 * nullif(mean_rate, 0) then 'vulnerable'
        when failure_rate <= nullif(mean_rate, 0) / 2 then 'favourable'
        when failure_rate is not null and mean_rate > 0 then 'neutral'
        when health_class > 0.8 * class_count then 'vulnerable'
        when health_class <= 0.5 * class_count then 'favourable'
        else 'neutral'
    end as outlook,
    cutoff,
    share,
    failure_rate,
    failure_rate_1y,
    failure_rate_2y,
    failure_rate_3y,
    failure_rate_5y,
    failure_rate_10y,
    failures
from classes
left join {{ table('models') }} as models on classes.model = models.model
