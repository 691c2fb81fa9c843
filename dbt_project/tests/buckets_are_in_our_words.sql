-- An item in another bucket is aged by its due date, and a rate for another bucket is no floor. Nor is 5 a rate of 5%.
{{ config(enabled=var.has_var('finhealth_exposures'), severity='warn') }}
select bucket from {{ table('exposures') }} as exposures
where bucket not in ({{ text_list(buckets()) }})
union all
select bucket from {{ table('provision_matrix') }} as matrix
where bucket not in ({{ text_list(buckets()) }}) or rate not between 0 and 1
