{#
    A form is what a model's SQL is compiled from: its name, population, segment column, transform
    and link, with the terms, segments and clipped features of its active and kept versions. Versions that
    share a form share one expression, so a change between them needs no build.
    A term, population or segment column that does not exist is left out, which marks its version as not built.
#}
{% macro model_forms(only_model=none) %}
    {%- set rows = registry_rows(
        "select model, population, coalesce(segment_by, ''), transform, coalesce(link, ''), class_basis, term, segment, feature,"
        ~ ' model_version = active_version'
        ~ ' from ' ~ table('model_versions') ~ ' as versions join ' ~ table('models') ~ ' as models using (model)'
        ~ ' join (select model, model_version, term, segment, null as feature from ' ~ table('coefficients')
        ~ ' as terms union select model, model_version, null, null, feature from ' ~ table('model_clips')
        ~ ' as clips) as parts using (model, model_version)'
        ~ ' where (keep_built or model_version = active_version)'
        ~ (' and model = ' ~ text(only_model) if only_model else '')
        ~ ' order by 1, 2, 3, 4, 5, 6, 7, 8, 9'
    ) -%}
    {%- set catalogue = feature_catalogue() -%}
    {%- set forms = {} -%}
    {%- for model, population, segment_by, transform, link, class_basis, term, segment, clipped, is_active in rows
        if population in populations() and (segment_by in segment_columns() or segment_by.startswith('extra_')) -%}
        {%- set form = forms.setdefault((model, population, segment_by, transform, link, class_basis), {
            'model': model, 'population': population, 'segment_by': segment_by, 'transform': transform, 'link': link,
            'class_basis': class_basis,
            'terms': {}, 'segments': [], 'clips': [], 'catalogue': catalogue,
        }) -%}
        {%- if is_active %}{% do form.update({'is_active': true}) %}{% endif -%}
        {%- if term -%}
            {%- set factors = parse_term(term) -%}
            {%- if segment_by and segment not in form.segments %}{% do form.segments.append(segment) %}{% endif -%}
            {%- if not factors | map(attribute='feature') | reject('in', catalogue) | list -%}
                {%- for factor in factors %}{% do factor.update(catalogue[factor.feature]) %}{% endfor -%}
                {%- do form.terms.update({term: factors}) -%}
            {%- endif -%}
        {%- elif clipped not in form.clips -%}
            {%- do form.clips.append(clipped) -%}
        {%- endif -%}
    {%- endfor -%}
    {{ return(forms.values() | list) }}
{% endmacro %}


{# nbb_2011 keeps its published population and link in every version that financial_health shows. #}
{% macro flagship_form() %}
    {%- set published = {'model': 'nbb_2011', 'population': 'nbb', 'segment_by': '', 'transform': 'none', 'link': 'logit', 'class_basis': 'score'} -%}
    {%- for form in model_forms('nbb_2011') if form_key(form) == form_key(published) -%}
        {{ return(form) }}
    {%- endfor -%}
    {{ return(dict(published, terms={}, segments=[], clips=[], catalogue={})) }}
{% endmacro %}


{# The condition on int_model_versions that picks the versions of a form. #}
{% macro form_key(form) -%}
    {%- for column in ['model', 'population', 'segment_by', 'transform', 'link', 'class_basis'] -%}
        versions.{{ column }} = {{ text(form[column]) }}{{ ' and ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{# Each population with the layer of features that has its columns NAME_exclusions, NAME_missing and NAME_notes. #}
{% macro populations() %}
    {{ return({'all': 0, 'nbb': 0, 'any_accounts': 1, 'companies': 1, 'manufacturing': 1, 'dn': 1}) }}
{% endmacro %}


{# The same for segment columns. A model may also have a segment for each value of an extra column. #}
{% macro segment_columns() %}
    {{ return({'': 0, 'sector': 0, 'format': 0, 'legal_form': 0, 'size_class': 0, 'age_class': 0, 'dn_sector': 1, 'staff_band': 1}) }}
{% endmacro %}
