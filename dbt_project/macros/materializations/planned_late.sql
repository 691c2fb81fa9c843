{#
    A subquery that PostgreSQL reads only if it is going to run it.

    The rewriter expands every view in a union before any filter can rule a branch out, which for 41
    models takes most of a second. It does not look into functions, and the planner inlines one only
    when it reaches it. So stable_view moves each marked subquery into a view of its own behind a
    function. The marks are comments, so the compiled SQL runs as it is anywhere else.
#}
{% macro planned_late() -%}
    {{ adapter.dispatch('fenced', 'finhealth')('select * from /* late */(' ~ caller() ~ ')/* end late */ as late') }}
{%- endmacro %}


{#
    The statements that make those views and functions, the query that calls them, and the statement that
    drops the ones no longer used. Each is named by a hash of its SQL, so it never changes under a reader.
    A function runs with its caller's rights, hence the grant. Only who may use the internal schema can name the view.
#}
{% macro split_late_parts(relation, query) %}
    {%- set schema = internal_schema() -%}
    {%- set prefix = relation.identifier ~ '__part_' -%}
    {%- set pieces = query.split('/* late */') -%}
    {%- set before, rewritten, names = [], [pieces[0]], [] -%}
    {%- set outdated = readers_of_retired_views() if pieces[1:] else [] -%}
    {%- for piece in pieces[1:] -%}
        {%- set subquery, rest = piece.split('/* end late */') -%}
        {#- Without the database's name, so that a copy of the database keeps its parts. -#}
        {%- do names.append(prefix ~ local_md5(subquery.replace(adapter.quote(relation.database) ~ '.', ''))[:16]) -%}
        {%- set part = adapter.quote(schema) ~ '.' ~ names[-1] -%}
        {%- if names[-1] in outdated or not columns_of(part) -%}
            {%- do before.append(
                'create or replace view ' ~ part ~ ' as ' ~ subquery ~ '; grant select on ' ~ part ~ ' to public;'
                ~ ' create or replace function ' ~ part ~ '() returns setof ' ~ part ~ ' language sql stable parallel safe'
                ~ ' begin atomic select * from ' ~ part ~ '; end; grant execute on function ' ~ part ~ ' to public;'
            ) -%}
        {%- endif -%}
        {%- do rewritten.append(part ~ '()' ~ rest) -%}
    {%- endfor -%}
    {%- set after %}
        do $unused$
        declare
            part regclass;
        begin
            for part in
                select oid from pg_class
                where relnamespace = to_regnamespace({{ text(adapter.quote(schema)) }})
                    and starts_with(relname, '{{ prefix }}') and relname not in ({{ text_list(names) }})
            loop
                execute format('drop function %1$s; drop view %1$s', part);
            end loop;
        end $unused$;
    {% endset -%}
    {{ return((before | join('\n'), rewritten | join, '' if is_scripted() else after)) }}
{% endmacro %}
