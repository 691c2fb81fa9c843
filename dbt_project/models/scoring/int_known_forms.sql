-- The populations and the segment columns that a model may have.
{{ config(enabled=not is_package()) }}
select
    'population' as kind,
    unnest(array[{{ text_list(declared_in_layers('populations')) }}]) as name
union all
select
    'segment' as kind,
    unnest(array[{{ text_list(declared_in_layers('segments')) }}]) as name
