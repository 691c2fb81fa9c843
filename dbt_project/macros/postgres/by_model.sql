{#
    The statements that make a view NAME_by_model like the view NAME. It takes the comments of that view's columns.
    When it is first made, it also takes that view's readers, since their commands read it from then on.
    So does any other view whose `meta` names an older one in `readers_of`.

    For watchlist_by_model  →  comment on column watchlist_by_model."flag" is ...;
                               grant select on watchlist_by_model to finhealth_reader;
#}
{% macro take_after_sibling(relation) %}
    {%- set older = config.get('meta').readers_of -%}
    {%- if not older and not model.name.endswith('_by_model') %}{{ return('') }}{% endif -%}
    {%- set sibling = described(older or model.name.removesuffix('_by_model')) -%}
    {%- for name, column in sibling.columns.items() if not older %}
comment on column {{ relation }}.{{ adapter.quote(name) }} is {{ text(column.description | trim) }};
    {%- endfor %}
    {%- if not (is_package() or is_scripted() or columns_of(relation)) %}
        {%- for role in readers_of_view(sibling.relation_name) %}
grant select on {{ relation }} to {{ role }};
        {%- endfor %}
    {%- endif %}
{% endmacro %}


{# The roles that were granted a view, as SQL writes them: ['finhealth_reader', '"BI tool"', 'public'] #}
{% macro readers_of_view(name) %}
    {%- set query %}
        select case when grantee = 0 then 'public' else grantee::regrole::text end
        from pg_class, aclexplode(relacl)
        where oid = to_regclass({{ text(name) }}) and privilege_type = 'SELECT' and grantee <> relowner
    {% endset -%}
    {{ return(select_rows(query) | map('first') | list) }}
{% endmacro %}
