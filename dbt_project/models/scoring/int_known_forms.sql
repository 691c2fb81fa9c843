{{ config(enabled=not is_package()) }}
select 'population' as kind, unnest(array[{{ text_list(populations()) }}]) as name
union all
select 'segment', unnest(array[{{ text_list(segment_columns()) }}])
