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
    The views that declare features, populations or segments. We call them layers.
    feature_layers()  →  ['int_ratios', 'int_vivet_2011', 'int_features', 'int_common', 'int_altman', ...]
#}
{% macro feature_layers() %}
    {%- set views = [] -%}
    {%- for name in ['ratios', 'vivet_2011', 'features', 'common'] + studies()[1:] -%}
        {%- do views.append('int_' ~ name) -%}
    {%- endfor -%}
    {{ return(views) }}
{% endmacro %}


{# The studies that a built model or a user's formula reads: ['vivet_2011', 'lykke_2004'] #}
{% macro needed_studies() %}
    {%- set layers = layers_of_forms(model_forms()) + layers_of_formulas(custom_features()) -%}
    {%- set needed = [] -%}
    {%- for study in studies() if 'int_' ~ study in layers %}{% do needed.append(study) %}{% endfor -%}
    {{ return(needed) }}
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
    {%- set features, shared = {}, described('int_ratios').config.meta.get('features', []) -%}
    {%- set origin = 'built_in' if study == studies()[0] else 'published' -%}
    {%- for name, column in described('int_' ~ study).columns.items() if column.config.meta -%}
        {%- set layer = 'int_ratios' if name in shared else 'int_' ~ study -%}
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
