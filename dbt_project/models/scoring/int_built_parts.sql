{{ config(enabled=not finhealth.is_package()) }}
-- depends_on: {{ ref('finhealth', 'int_version_scores') }}
{% set parts = finhealth.select_rows(
    'select distinct part from ' ~ finhealth.installed('model_parts()') ~ ' where is_wanted order by part'
) %}
select unnest(array[{{ finhealth.text_list(parts | map('first')) }}]) as part
