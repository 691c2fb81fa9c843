-- Everything in the database that dbt compiles into the views, as one text. When it changes, a build is due.
with inputs as (
    select concat_ws(' ', 'setting', name, value) as input from settings
    union
    select concat_ws(' ', 'extra', name) from extra_columns
    union
    select concat_ws(' ', 'custom', name, formula, postfix) from custom_features
    union
    select part from model_parts()
    where is_wanted
)

select string_agg(input, chr(10) order by input) from inputs
