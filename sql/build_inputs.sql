-- What dbt compiles into the views from the database, as two texts. When one changes, a build is due.
select
    (
        select string_agg(input, chr(10) order by input)
        from (
            select concat_ws(' ', 'setting', name, value) as input from settings
            union
            select concat_ws(' ', 'extra', name) from extra_columns
            union
            select concat_ws(' ', 'custom', name, formula, postfix) from custom_features
        ) as inputs
    ) as inputs,
    (
        select string_agg(distinct part, chr(10) order by part) from model_parts()
        where is_wanted
    ) as terms
