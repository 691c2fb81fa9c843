{#
    A query with one row for each version of a model that meets `wanted`, and each of its segments. The terms are
    compiled, but their values are read in every query. For two terms and one clipped feature, a row is like

        model_version  class_count  cutoffs  lower_0  upper_0  segment  c1     c2    is_built
        1              3            {1,2}    -0.5     0.5      ''       -4.19  1.42  true

    is_built is false if the version has a term, a segment or a clip that the form does not know.
    A model with segments also gets a row for segment '', which takes the filings of no known segment.
#}
{% macro weights(form, wanted) %}
    select
        versions.model_version,
        versions.is_active,
        versions.higher_is_riskier,
        versions.link_intercept,
        versions.link_slope,
        versions.class_count,
        versions.cutoffs,
        {%- for position in range(form.clips | length) %}
        coalesce(clips.lower_{{ position }}, -1e300) as lower_{{ position }},
        coalesce(clips.upper_{{ position }}, 1e300) as upper_{{ position }},
        {%- endfor %}
        pivoted.*,
        {{ form_key(form) }} and coalesce(clips.are_built, true)
        {%- if form.segment_by %}
        and bool_and(pivoted.are_built) over (partition by versions.model_version) as is_built
        {%- else %}
        and pivoted.are_built as is_built
        {%- endif %}
    from {{ ref('finhealth', 'int_model_versions') }} as versions
    left join (
        select
            model_version as pivoted_version,
            {{ 'segment' if form.segment_by else "''" }} as segment,
            {%- for term in form.terms %}
            max(case when term = '{{ term }}' then coefficient end) as c{{ loop.index }},
            {%- endfor %}
            bool_and(term in ({{ text_list(form.terms) }}) and segment in ({{ text_list(form.segments) }})) as are_built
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
            {%- for feature in form.clips %}
            max(case when feature = '{{ feature }}' then lower_clip end) as lower_{{ loop.index0 }},
            max(case when feature = '{{ feature }}' then upper_clip end) as upper_{{ loop.index0 }},
            {%- endfor %}
            bool_and(feature in ({{ text_list(form.clips) }})) as are_built
        from {{ table('model_clips') }} as clips
        where model = '{{ form.model }}'
        group by model_version
    ) as clips on versions.model_version = clips.model_version
    where versions.model = '{{ form.model }}' and {{ wanted }}
{% endmacro %}
