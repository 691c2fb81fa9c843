{{ config(enabled=not is_package()) }}
-- depends_on: {{ ref('finhealth', 'int_version_scores') }}
{% set parts = select_rows(
    'select distinct part from ' ~ installed('model_parts()') ~ ' where is_wanted order by part'
) %}
select unnest(array[{{ text_list(parts | map('first')) }}]) as part
