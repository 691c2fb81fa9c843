-- depends_on: {{ ref('int_version_scores') }}
{% set parts = finhealth.select_rows(
    'select distinct part from ' ~ finhealth.own_table('model_parts()') ~ ' where is_wanted order by part'
) %}
select unnest(array[{{ finhealth.text_list(parts | map('first')) }}]) as part
