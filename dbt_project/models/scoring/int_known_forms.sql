{{ config(enabled=not finhealth.is_package()) }}
select 'population' as kind, unnest(array[{{ finhealth.text_list(finhealth.populations()) }}]) as name
union all
select 'segment', unnest(array[{{ finhealth.text_list(finhealth.segment_columns()) }}])
