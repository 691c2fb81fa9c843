{#
    What dbt knows of one of our models, with the columns and the meta of its YAML. They are empty while dbt parses.
    described('int_altman').columns  →  {'altman_working_capital': {'description': ..., 'config': ...}, ...}
#}
{% macro described(model_name) %}
    {{ return(graph.nodes['model.finhealth.' ~ model_name] if execute else {'columns': {}, 'config': {'meta': {}}}) }}
{% endmacro %}
