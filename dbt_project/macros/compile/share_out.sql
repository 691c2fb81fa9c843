{#
    A query that shares the distance between a filing's score and a reference among reasons. It has a row for each
    filing and reason, with all the columns of `compared`. That relation has the scored rows of int_explained, with the
    reference's side in reference_factors, reference_values, reference_linear and reference_segment.

    - A product a*b moves from a0*b0 by (a - a0)(b + b0)/2 + (b - b0)(a + a0)/2, so each factor gets the mean of its
      two possible shares (Shapley's).
    - Another segment has other coefficients. What those add is a reason of its own.
    - A logistic score shrinks every share alike, by the slope between the two scores.
    - Adding and removing 1e-80 turns a far smaller number into 0, so that no product can underflow.
#}
{% macro share_out(compared) %}
    select
        compared.*,
        ends.reference_score,
        words.reason,
        words.label,
        words.unit,
        parts.number,
        parts.importance,
        parts.effect,
        sides.value,
        sides.reference_value,
        compared.own_values[parts.number] as own_value,
        sides.risk_effect,
        sides.level,
        case
            when risk_effect = 0 and (sides.level is not null or words.unit = 'level') then 'No difference'
            when sides.level is not null then words.label || ' ' || sides.level
            when sides.value is null then words.without
            when sides.reference_value is null then words.restored
            when sides.value > sides.reference_value then words.higher
            when sides.value < sides.reference_value then words.lower
            else 'No difference'
        end
        || case when risk_effect > 0 then ' raises the risk' when risk_effect < 0 then ' lowers the risk' else '' end
            as explanation
    from {{ compared }} as compared
    cross join lateral (
        select
            linear - reference_linear as distance,
            case when is_logistic then {{ logistic('reference_linear') }} else reference_linear end as reference_score
    ) as ends
    cross join lateral (
        select
            number,
            reason_key,
            cast(row_number() over (order by abs(share) desc, reason_key) as integer) as importance,
            (share + 1e-80 - 1e-80) * case
                when not is_logistic then 1
                when abs(distance) > 1e-6 then (score - reference_score + 1e-80 - 1e-80) / distance
                else score * (1 - score) + 1e-80 - 1e-80
            end as effect
        from (
            select
                number,
                coalesce(reason_keys[number], 'segment') as reason_key,
                coalesce(share, distance - coalesce(sum(share) over (), 0)) as share
            from (
                select number, sum(coalesce(
                    weight * (own - other + 1e-80 - 1e-80)
                    * coalesce((factors[partner] + reference_factors[partner]) / 2 + 1e-80 - 1e-80, 1), 0
                )) as share
                from unnest(factor_reasons, factor_weights, factors, reference_factors, factor_partners)
                    as terms (number, weight, own, other, partner)
                where weight is not null
                group by number
                union all
                select 0, null where segment <> reference_segment
            ) as by_reason
        ) as shares
    ) as parts
    cross join lateral (
        select
            used_values[number] as value,
            levels[number] as level,
            reference_values[number] as reference_value,
            case when higher_is_riskier then effect else 0 - effect end as risk_effect
    ) as sides
    left join {{ ref('finhealth', 'int_reasons') }} as words on parts.reason_key = words.reason_key
{% endmacro %}
