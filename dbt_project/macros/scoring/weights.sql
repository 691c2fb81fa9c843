{#
    One row for each version of the model that meets `wanted`, and each of its segments, with the
    coefficients as columns c1, c2, ... The terms are compiled, but their values are read in every query.
    is_built is false if the version has a term, a segment or a clip that the form does not know.
    A model with segments also gets a row for segment '', which takes the filings of no known segment.
#}
{% macro weights(form, wanted) %}
    select
        versions.model_version,
        versions.higher_is_riskier,
        versions.link_intercept,
        versions.link_slope,
        versions.class_count,
        versions.cutoffs,
        {%- for column in ['lower', 'upper'] %}{% for feature in form.clips %}
        coalesce(clips.{{ column }}_{{ loop.index0 }}, {{ '-' if column == 'lower' }}1e300) as {{ column }}_{{ loop.index0 }},
        {%- endfor %}{% endfor %}
        pivoted.*,
        {{ form_key(form) }} and coalesce(clips.are_built, true)
        and {{ 'bool_and(pivoted.are_built) over (partition by versions.model_version)' if form.segment_by else 'pivoted.are_built' }}
            as is_built
    from {{ ref('finhealth', 'int_model_versions') }} as versions
    left join (
        select
            model_version as pivoted_version,
            {{ 'segment' if form.segment_by else "''" }} as segment,
            {%- for term in form.terms %}
            max(case when term = '{{ term }}' then coefficient end) as c{{ loop.index }},
            {%- endfor %}
            bool_and(term in ({{ text_list(form.terms) }}) and segment in ({{ text_list(form.segments) }}))
                as are_built
        from (
            select model, model_version, segment, term, coefficient from {{ table('coefficients') }} as terms
            {%- if form.segment_by %}
            union all
            select model, model_version, '', '', null from {{ table('model_versions') }} as versions
            {%- endif %}
        ) as coefficients
        where model = '{{ form.model }}'
        group by model_version{{ ', segment' if form.segment_by }}
    ) as pivoted on versions.model_version = pivoted.pivoted_version
    left join (
        select
            model_version,
            {%- for column in ['lower', 'upper'] %}{% for feature in form.clips %}
            max(case when feature = '{{ feature }}' then {{ column }}_clip end) as {{ column }}_{{ loop.index0 }},
            {%- endfor %}{% endfor %}
            bool_and(feature in ({{ text_list(form.clips) }})) as are_built
        from {{ table('model_clips') }} as clips
        where model = '{{ form.model }}'
        group by model_version
    ) as clips on versions.model_version = clips.model_version
    where versions.model = '{{ form.model }}' and {{ wanted }}
{% endmacro %}


{# The list for an IN. It always holds the empty text, so it is never empty. #}
{% macro text_list(values) -%}
    ''{% for value in values if value %}, {{ text(value) }}{% endfor %}
{%- endmacro %}
