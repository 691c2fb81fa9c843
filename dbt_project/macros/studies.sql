{#
    The studies whose variables models may use. Each has a folder models/studies/NAME, whose last view is int_NAME.
    Add a new study at the end. CONTRIBUTING.md has the recipe.
#}
{% macro studies() %}
    {{ return([
        'vivet_2011',
        'altman',
        'soares_2006',
        'ooghe_2005',
        'lykke_2004',
        'zmijewski_1984',
        'general_2026',
    ]) }}
{% endmacro %}


{#
    The views that have features, from the lowest up. Each adds columns to the one before, since views side by side
    would each repeat the joins. The first study comes before what the others have in common, so it does not pay for it.

    feature_layers()  →  ['int_vivet_2011', 'int_features', 'int_common', 'int_altman', ...]
#}
{% macro feature_layers() %}
    {%- set views = [] -%}
    {%- for name in studies()[:1] + ['features', 'common'] + studies()[1:] + ['custom_features'] -%}
        {%- do views.append('int_' ~ name) -%}
    {%- endfor -%}
    {{ return(views) }}
{% endmacro %}


{#
    The view on which a study builds.
    layer_below('soares_2006')  →  "finhealth_internal"."int_altman"
#}
{% macro layer_below(name) %}
    {%- set layers = feature_layers() -%}
    {%- if 'int_' ~ name not in layers -%}
        {{ refuse('The study ' ~ name ~ ' is not in the list in macros/studies.sql. Add it there.') }}
    {%- endif -%}
    {{ return(ref('finhealth', layers[layers.index('int_' ~ name) - 1])) }}
{% endmacro %}


{#
    What dbt knows of one of our models, with the columns and the meta of its YAML. They are empty while dbt parses.
    described('int_altman').columns  →  {'altman_working_capital': {'description': ..., 'config': ...}, ...}
#}
{% macro described(model_name) %}
    {{ return(graph.nodes['model.finhealth.' ~ model_name] if execute else {'columns': {}, 'config': {'meta': {}}}) }}
{% endmacro %}


{#
    The names that the layers list in their meta under `kind`, each with its layer.
    declared_in_layers('populations')  →  {'nbb': 'int_vivet_2011', 'all': 'int_features', ...}
#}
{% macro declared_in_layers(kind) %}
    {%- set found = {} -%}
    {%- for layer in feature_layers() -%}
        {%- do found.update({}.fromkeys(described(layer).config.meta.get(kind, []), layer)) -%}
    {%- endfor -%}
    {{ return(found) }}
{% endmacro %}


{#
    The features that a study's YAML declares.
    study_features('altman')  →  {'altman_asset_turnover': {'inputs': [...], 'sign': -1, 'layer': 'int_altman', ...}}
#}
{% macro study_features(study) %}
    {%- set features, layer = {}, 'int_' ~ study -%}
    {%- set origin = 'built_in' if study == studies()[0] else 'published' -%}
    {%- for name, column in described(layer).columns.items() if column.config.meta -%}
        {%- do features.update({
            name: dict(column.config.meta, column=name, layer=layer, origin=origin, description=column.description)
        }) -%}
    {%- endfor -%}
    {{ return(features) }}
{% endmacro %}


{#
    The ratios that a study winsorises, with the bounds that it published. The column raw_NAME has each before that.
    winsorised_ratios('vivet_2011')  →  {'equity_ratio': [-1.25, 0.99], ...}
#}
{% macro winsorised_ratios(study) %}
    {%- set ratios = {} -%}
    {%- for name, column in described('int_' ~ study).columns.items() if 'bounds' in column.config.meta -%}
        {%- do ratios.update({name: column.config.meta.bounds}) -%}
    {%- endfor -%}
    {{ return(ratios) }}
{% endmacro %}
