{#
    A subquery that PostgreSQL reads only if it is going to run it.

    The rewriter expands every view in a union before any filter can rule a branch out, which for 40
    models takes most of a second. It does not look into functions, and the planner inlines one only
    when it reaches it. So stable_view moves each marked subquery into a view of its own behind a
    function. The marks are comments, so the compiled SQL runs as it is anywhere else.

    Around `select 1` it gives (with fence as (select) select * from /* late */(select 1)/* end late */ as late)
#}
{% macro planned_late() -%}
    {{ adapter.dispatch('fenced', 'finhealth')('select * from /* late */(' ~ caller() ~ ')/* end late */ as late') }}
{%- endmacro %}


{#
    Splits a query into three texts: the statements that make the views and functions of its marked subqueries, the
    query that calls them, and the statement that drops those no longer used. Each part is named by a hash of its SQL,
    so it never changes under a reader.

    In the view scores, `from /* late */(select 1)/* end late */` becomes `from finhealth_internal.scores__part_HASH()`.
#}
{% macro split_late_parts(relation, query) %}
    {%- set prefix = relation.identifier ~ '__part_' -%}
    {%- set pieces = query.split('/* late */') -%}
    {%- set before, rewritten, names = [], [pieces[0]], [] -%}
    {%- set outdated = readers_of_retired_views() if pieces[1:] else [] -%}
    {%- for piece in pieces[1:] -%}
        {%- set subquery, rest = piece.split('/* end late */') -%}
        {#- Without the database's name, so that a copy of the database keeps its parts. -#}
        {%- set name = prefix ~ local_md5(subquery.replace(adapter.quote(relation.database) ~ '.', ''))[:16] -%}
        {%- set part = adapter.quote(internal_schema()) ~ '.' ~ name -%}
        {%- do before.append(create_part(part, subquery)) if name in outdated or not columns_of(part) -%}
        {%- do rewritten.append(part ~ '()' ~ rest) -%}
        {%- do names.append(name) -%}
    {%- endfor -%}
    {{ return((before | join, rewritten | join, '' if is_scripted() else drop_other_parts(prefix, names))) }}
{% endmacro %}


{#
    The statements that make a view, and a function of the same name that reads it.
    A function runs with its caller's rights, hence the grant. Only who may use the internal schema can name the view.
#}
{% macro create_part(part, query) %}
create or replace view {{ part }} as {{ query }};
grant select on {{ part }} to public;
create or replace function {{ part }}() returns setof {{ part }} language sql stable parallel safe
begin atomic select * from {{ part }}; end;
grant execute on function {{ part }} to public;
{% endmacro %}


{# The statements that drop the parts whose names start with `prefix`, except those in the list `names`. #}
{% macro drop_other_parts(prefix, names) %}
    {{ call_routine('drop_other_parts', [text(internal_schema()), text(prefix), 'array[' ~ text_list(names) ~ ']']) }}
{% endmacro %}
