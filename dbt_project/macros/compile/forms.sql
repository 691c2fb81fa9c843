{#
    A form is what a model's SQL is compiled from: its name, population, segment column, transform and link,
    with the terms, segments and clipped features of its active and kept versions. Versions that share a form
    share one expression, so a change between them needs no build.
    A term, population or segment column that does not exist is left out, which marks its version as not built.

    model_forms('altman_z')  →  [{
        'model': 'altman_z', 'population': 'any_accounts', 'segment_by': '', 'transform': 'none', 'link': '',
        'class_basis': 'score', 'is_active': true, 'segments': [], 'clips': [],
        'terms': {'altman_asset_turnover': [{'kind': 'plain', 'feature': ..., and its entry in the catalogue}], ...},
    }]
#}
{% macro model_forms(only_model=none) %}
    {%- set query %}
        select
            model, population, coalesce(segment_by, ''), transform, coalesce(link, ''), class_basis,
            term, segment, feature, model_version = active_version
        from {{ table('model_versions') }} as versions
        inner join {{ table('models') }} as models using (model)
        inner join (
            select model, model_version, term, segment, null as feature from {{ table('coefficients') }} as terms
            union
            select model, model_version, null, null, feature from {{ table('model_clips') }} as clips
        ) as parts using (model, model_version)
        where (keep_built or model_version = active_version) {{ 'and model = ' ~ text(only_model) if only_model }}
        order by 1, 2, 3, 4, 5, 6, 7, 8, 9
    {% endset -%}
    {%- set catalogue, keys, forms = feature_catalogue(), form_columns(), {} -%}
    {%- set populations, segment_columns = declared_in_layers('populations'), declared_in_layers('segments') -%}
    {%- for row in registry_rows(query) -%}
        {%- set form = dict(zip(keys, row), terms={}, segments=[], clips=[]) -%}
        {%- set term, segment, clipped, is_active = row[6:] -%}
        {%- if form.population in populations
            and (not form.segment_by or form.segment_by in segment_columns or form.segment_by.startswith('extra_')) -%}
            {%- set form = forms.setdefault(row[:6], form) -%}
            {%- do form.update(is_active=true) if is_active -%}
            {%- do form.clips.append(clipped) if clipped and clipped not in form.clips -%}
            {%- do form.segments.append(segment) if term and form.segment_by and segment not in form.segments -%}
            {%- set factors = parse_term(term) if term else [] -%}
            {%- for factor in factors -%}
                {%- do factor.update(
                    category(factor.feature, segment_columns) if factor.kind == 'level'
                    else catalogue.get(factor.feature, {})
                ) -%}
            {%- endfor -%}
            {%- do form.terms.update({term: factors}) if term and not factors | rejectattr('column') | list -%}
        {%- endif -%}
    {%- endfor -%}
    {%- for form in forms.values() -%}
        {%- set codes = factors_of(form, ['code']) -%}
        {%- for factors in form.terms.values() if codes %}{% for factor in factors -%}
            {%- do factor.update(codes=codes | selectattr('column', 'eq', factor.column) | list) -%}
        {%- endfor %}{% endfor -%}
    {%- endfor -%}
    {{ return(forms.values() | list) }}
{% endmacro %}


{#
    What a category has in place of an entry in the catalogue. No layer has its column, which column_sql computes.
    category('extra_desk', ...)  →  {'column': 'level_extra_desk', 'layer': 'int_features'}
#}
{% macro category(name, segment_columns) %}
    {%- set layer = 'int_features' if name.startswith('extra_') else segment_columns.get(name) -%}
    {{ return(dict(column='level_' ~ name, layer=layer) if layer else {}) }}
{% endmacro %}


{# column_sql('age')  →  age, and column_sql('level_sector')  →  cast(sector as text) #}
{% macro column_sql(column) %}{{ segment_value(column[6:]) if column.startswith('level_') else column }}{% endmacro %}


{# The columns of a layer that a category or a segment column is read from. #}
{% macro text_sources(name) %}
    {{ return(['filing_extras', 'company_extras'] if name.startswith('extra_') else [name] | select | list) }}
{% endmacro %}


{# The columns of int_model_versions that tell one form from another. #}
{% macro form_columns() %}
    {{ return(['model', 'population', 'segment_by', 'transform', 'link', 'class_basis']) }}
{% endmacro %}


{# The form of nbb_2011, which keeps its published population and link in every version that financial_health shows. #}
{% macro flagship_form() %}
    {%- set published = empty_form('nbb_2011') -%}
    {%- for form in model_forms('nbb_2011') if form_key(form) == form_key(published) -%}
        {{ return(form) }}
    {%- endfor -%}
    {{ return(published) }}
{% endmacro %}


{# A form with no terms, for a model of which no version is built. #}
{% macro empty_form(name) %}
    {{ return(dict(
        model=name, population='nbb' if name == 'nbb_2011' else 'all', segment_by='', transform='none', link='logit',
        class_basis='score', terms={}, segments=[], clips=[]
    )) }}
{% endmacro %}


{# form_key(form)  →  versions.model = 'nbb_2011' and versions.population = 'nbb' and ... #}
{% macro form_key(form) -%}
    {%- for column in form_columns() -%}
        versions.{{ column }} = {{ text(form[column]) }}{{ ' and ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{#
    The relation from which a form reads its features. Spark would plan and compute the layers again for each form,
    so there they are stored. With no form it only tells dbt, while it parses, which models may be read.
#}
{% macro feature_source(form=none) %}
    {%- if dialect() == 'spark' %}{{ return(ref('finhealth', 'int_model_inputs')) }}{% endif -%}
    {#- The catalogue lists the formulas that this view has. -#}
    {%- do ref('finhealth', 'int_custom_features') -%}
    {{ return(lowest_layer([form] if form else [])) }}
{% endmacro %}


{#
    The columns that scoring a form reads from its feature source, apart from its segment.
    columns_read(form)  →  ['filing_id', ..., 'nbb_exclusions', 'nbb_missing', 'nbb_notes', 'log_age', 'age_assumed']
#}
{% macro columns_read(form) %}
    {%- set columns = [
        'filing_id', 'company_id', 'fiscal_year', 'closing_date', 'has_amounts', 'contradictions',
        form.population ~ '_exclusions', form.population ~ '_missing', form.population ~ '_notes',
    ] -%}
    {%- do columns.extend(form.terms.values() | sum(start=[]) | map(attribute='column')) -%}
    {{ return((columns + unknown_inputs(form) | list + raised_flags(form) | list) | unique | list) }}
{% endmacro %}
