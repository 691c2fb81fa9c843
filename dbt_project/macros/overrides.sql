{#
    Whether a row of int_overrides sets its company's class. A failure or any other end beats it.
    So does a class from another model, since the classes of two models can't be compared.

    override_holds('overrides', 'latest', 'known')  →  (overrides.override_class is not null and ...)
#}
{% macro override_holds(override, health, standing) -%}
    (
        {{ override }}.override_class is not null
        and coalesce({{ standing }}.standing, 'active') = 'active'
        and ({{ health }}.health_class is null or {{ health }}.model = {{ override }}.model)
    )
{%- endmacro %}


{#
    Whether an override was made on other accounts than the latest, or under another model.
    override_needs_review('overrides', 'latest')  →  (overrides.override_class is not null and (... or ...))
#}
{% macro override_needs_review(override, health) -%}
    (
        {{ override }}.override_class is not null and (
            {{ health }}.filing_id is distinct from {{ override }}.filing_id
            or ({{ health }}.health_class is not null and {{ health }}.model <> {{ override }}.model)
        )
    )
{%- endmacro %}
