-- Everything in the database that dbt compiles into the views, as one text. When it changes, a build is due.
with built as (
    select versions.*
    from model_versions as versions
    inner join models on versions.model = models.model
    where versions.keep_built or versions.model_version = models.active_version
),

inputs as (
    select concat_ws(' ', 'setting', name, value) as input from settings
    union
    select concat_ws(' ', 'extra', name) from extra_columns
    union
    select concat_ws(' ', 'form', model, population, segment_by, transform, link, segment, term)
    from built inner join coefficients using (model, model_version)
    union
    select concat_ws(' ', 'clip', model, population, segment_by, transform, link, feature)
    from built inner join model_clips using (model, model_version)
)

select string_agg(input, chr(10) order by input) from inputs
