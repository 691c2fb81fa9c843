-- What the marts can rest on: the models in use, written as '' and 0, or one version that a command's --model names.
select
    {{ typed("''", 'text') }} as chosen_model,
    0 as chosen_version
{% if not is_package() -%}
    union all
    select
        model as chosen_model,
        model_version as chosen_version
    from {{ ref('finhealth', 'int_model_versions') }}
    where is_active or keep_built
{%- endif %}
