# What the charts of dashboard.yml read. install.py puts your schema in place of "finhealth.".
# Each `sql` and metric is a Jinja template that may call these macros. Superset gets plain SQL.
macros: |
  {% macro words(column) %}replace({{ column }}, '_', ' '){% endmacro %}

  {% macro name_of(column) %}initcap({{ words("coalesce(" ~ column ~ ", 'unknown')") }}){% endmacro %}

  {% macro amount(number) %}to_char({{ number }}, 'FM999,999,999,999,999,990'){% endmacro %}

  {% macro percent(share) %}to_char(100 * {{ share }}, 'FM990.00') || '%'{% endmacro %}

  {# One date, or the first and the last of several. #}
  {% macro dates(day) %}
    case when min({{ day }}) = max({{ day }}) then 'on ' || min({{ day }})
      else 'between ' || min({{ day }}) || ' and ' || max({{ day }}) end
  {% endmacro %}

  {# Every company's row has the same date. #}
  {% macro as_of() %}
    (select as_of from finhealth.company_standing
      where company_id = (select company_id from finhealth.company_details limit 1))
  {% endmacro %}

  {# That of the exposures, or NULL if there are none. #}
  {% macro currency() %}(select currency from finhealth.portfolio_summary limit 1){% endmacro %}

  {# A sentence on a probability whose level is assumed. Otherwise the empty text. #}
  {% macro indicative() %}
    coalesce(' It is only indicative: its level assumes that on average ' || {{ percent('assumed_rate') }} || ' fail.', '')
  {% endmacro %}

  {# What each model's probability is the probability of. #}
  {% macro predictions() %}
    (
      select distinct on (model, model_version) model, model_version, probability_days as days,
        case
          when label = 'last-account' then 'failure before the next accounts'
          when label in ('occurrence', 'entry') then 'overdue credit in the year after the accounts'
          when probability_days is null then 'failure, over a period that the model does not state'
          when probability_days = 365 then 'failure within a year of the closing date'
          when mod(probability_days, 365) = 0
            then 'failure within ' || probability_days / 365 || ' years of the closing date'
          else 'failure within ' || probability_days || ' days of the closing date'
        end as predicted,
        {{ indicative() }} as level
      from finhealth.model_labels
    ) as predictions
  {% endmacro %}

  {# What the filter Company holds: Example Bistro (DEMO-2). #}
  {% macro company() %}coalesce(company_name, 'Unnamed') || ' (' || company_id || ')'{% endmacro %}

  {# The rows of a query for the chosen company. A join does not pass its keys into a view, but this does. #}
  {% macro for_chosen() %}
    select chosen.company, found.*
    from (select company_id, sector, {{ company() }} as company from finhealth.company_details) as chosen,
      lateral ({{ caller() }} offset 0) as found
  {% endmacro %}

  {# A column of the chosen company's latest filing. #}
  {% macro latest(column) %}
    (select {{ column }} from finhealth.company_health where company_id = chosen.company_id)
  {% endmacro %}

  {# A user's text, for a table that shows HTML. #}
  {% macro escaped(text) %}
    '<span>' || replace(replace(replace({{ text }}, '&', '&amp;'), '<', '&lt;'), '>', '&gt;') || '</span>'
  {% endmacro %}

  {# The company's name, as a link to its page. The address holds the filter's value in Rison, byte by byte. #}
  {% macro link() %}
    {% set rison = "'''' || replace(replace(" ~ company() ~ ", '!', '!!'), '''', '!''') || ''''" %}
    replace(
      '<a href="./?native_filters=(NATIVE_FILTER-Company:(id:NATIVE_FILTER-Company,filterState:(value:!(@)),'
      || 'extraFormData:(filters:!((col:company,op:IN,val:!(@))))))#TAB-3">',
      '@', regexp_replace(encode(convert_to({{ rison }}, 'UTF8'), 'hex'), '(..)', '%\1', 'g')
    ) || {{ escaped(company()) }} || '</a>'
  {% endmacro %}

  {# A row for each flag, which also lists the company's other flags. So a filter on a flag only picks companies. #}
  {% macro flagged(companies='true') %}
    (
      select company_id, company_name, fiscal_year, {{ words('flag') }} as flag,
        min(severity) over company as severity, string_agg({{ words('flag') }}, ', ') over company as flags
      from finhealth.watchlist where severity <= 3 and {{ companies }}
      window company as (
        partition by company_id order by severity, flag rows between unbounded preceding and unbounded following
      )
    ) as flagged
  {% endmacro %}

  {% macro check_name() %}
    case measure
      when 'auc' then 'Ranking of failures (AUC)'
      when 'observed_to_expected' then 'Failures, observed / expected'
      when 'stability' then case when model is null then 'Shift of a feature' else 'Shift of the score' end
      when 'bounds_drift' then 'Drift of a bound'
      when 'provisional_share' then 'Share that is provisional'
      when 'unscored_share' then 'Share with no score'
      else measure
    end
  {% endmacro %}

  {% macro gravity() %}array_position(array['green', 'grey', 'amber', 'red'], light){% endmacro %}

  {# The light, or why there is none. It reads the query's `measured`. #}
  {% macro verdict() %}
    case
      when light = 'green' and in_sample then 'in sample'
      when light <> 'grey' then light
      when light is null and measure in ('auc', 'observed_to_expected') then 'no outcomes'
      when measure in ('stability', 'bounds_drift')
        and fiscal_year = (select min(fiscal_year) from measured) then 'first year'
      when light = 'grey' and measure = 'observed_to_expected' and value is null then 'only ranks'
      when light = 'grey' and measure = 'bounds_drift' then 'equal bounds'
      else 'too few'
    end
  {% endmacro %}

datasets:
  freshness:
    sql: |
      select
        'As-of date: ' || {{ as_of() }} || '. Standings, and the age of accounts, are those of that day.' as as_of,
        'Exposures and losses are in ' || {{ currency() }} || '.' as currency,
        case when is_stale then 'Out of date' else 'Up to date' end
        || ': computed at ' || to_char(refreshed_at, 'YYYY-MM-DD HH24:MI TZ') as figures
      from finhealth.mart_freshness

  # The lists of the filters.
  groups:
    sql: |
      select model, fiscal_year, filings, dimension, initcap(member) as region,
        case member when '1' then 'Small' when '2' then 'Medium' when '3' then 'Large' else 'Unknown' end as size
      from finhealth.class_shares where dimension in ('region', 'size')
    metrics:
      Filings: sum(filings)
  sectors:
    sql: |
      select {{ name_of('sector') }} as sector from (select distinct sector from finhealth.company_details) as sectors
  companies:
    sql: select {{ company() }} as company from finhealth.company_details

  # It needs the filter on the year.
  filings:
    sql: |
      select model, fiscal_year, closing_date, health_class, outlook, probability, equity, predicted, level,
        closing_date + days as period_end, {{ as_of() }} as as_of,
        {{ name_of('sector') }} as sector, {{ name_of('region') }} as region,
        case size_class when 1 then 'Small' when 2 then 'Medium' when 3 then 'Large' else 'Unknown' end as size
      from finhealth.filing_facts left join {{ predictions() }} using (model, model_version)
      where health_class is not null
    metrics:
      Filings: count(*)
      Vulnerable: avg(case when outlook = 'vulnerable' then 1 else 0 end)
      Negative equity: avg(case when equity < 0 then 1 when equity >= 0 then 0 end)
      Accounts: |
        coalesce(
          'The accounts closed ' || {{ dates('closing_date') }} || ', and ' || max(model) || ' classed them. '
          || 'Companies that have failed since then still count here.',
          'No filing with a class fits the filters.'
        )
      Mean probability: |
        coalesce(
          'The mean probability of ' || max(predicted) || ' is ' || {{ percent('avg(probability)') }} || '.' || max(level)
          || coalesce(' That period ends ' || {{ dates('period_end') }} || '.', '')
          || case
            when max(period_end) <= max(as_of) then ' It was over by the as-of date.'
            when min(period_end) <= max(as_of) then ' For some filings it was over by the as-of date.'
            else ''
          end,
          max(model) || ' only ranks companies, and gives no probability.'
        )
  # It reads every year, so it counts first, and names only the groups.
  years:
    sql: |
      with counted as materialized (
        select model, fiscal_year, outlook, sector, region, size_class, count(*) as filings
        from finhealth.filing_facts where health_class is not null
        group by model, fiscal_year, outlook, sector, region, size_class
      )
      select model, fiscal_year, outlook, filings, {{ name_of('sector') }} as sector, {{ name_of('region') }} as region,
        case size_class when 1 then 'Small' when 2 then 'Medium' when 3 then 'Large' else 'Unknown' end as size
      from counted
    metrics:
      Filings: sum(filings)
  # The view has shares for each country, and these are over all.
  migration:
    sql: |
      select model, fiscal_year, from_class, to_class,
        sum(companies) / sum(sum(companies)) over (partition by model, fiscal_year, from_class) as share
      from finhealth.class_migration group by model, fiscal_year, from_class, to_class
    metrics:
      Share that moved: max(share)

  # Each model and country has its own horizon and currency, so one filter picks both.
  population:
    sql: |
      select model || ' in ' || country as population, fiscal_year, dimension, filings, mean_probability,
        financial_debt, debt_at_risk, staff_at_risk, filings_with_debt, filings_with_staff, currency, horizon_days,
        {{ indicative() }} as level,
        case
          when dimension = 'size' and member <> 'unknown'
            then (array['Small', 'Medium', 'Large'])[cast(member as integer)]
          else {{ name_of('member') }}
        end as "group"
      from finhealth.population_risk
    metrics:
      Filings: sum(filings)
      Average probability: max(mean_probability)
      Debt at risk: sum(debt_at_risk)
      Share of debt: sum(debt_at_risk) / nullif(sum(financial_debt), 0)
      Staff at risk: sum(staff_at_risk)
      Order: row_number() over (order by dimension, max(mean_probability) desc nulls last, "group")
      Probability: |
        coalesce(
          'The mean probability of failure'
          || coalesce(' within ' || {{ amount('max(horizon_days)') }} || ' days', '')
          || ' is ' || {{ percent('max(mean_probability)') }} || '.' || max(level),
          max(population) || ' only ranks companies, so nothing is known to be at risk.',
          'This model has scored no filing of this country in the chosen year.'
        )
      Amounts: |
        'Debt and staff at risk are each company''s financial debt and staff, times its probability. Debts are in '
        || max(currency) || '. Of ' || {{ amount('sum(filings)') }} || ' scored filings, '
        || {{ amount('sum(filings_with_debt)') }} || ' give their debt in it, and '
        || {{ amount('sum(filings_with_staff)') }} || ' their staff.'

  provisions:
    sql: |
      select portfolio, exposure, provision, probability, loss_given_default, matrix_rate, ledger_date, assumed,
        {{ name_of('sector') }} as sector,
        array_position(array['not_due', '1_30', '31_60', '61_90', 'over_90'], bucket) as age,
        case bucket when 'not_due' then 'Not due' when 'over_90' then 'Over 90' else replace(bucket, '_', ' to ') end
          as days_past_due
      from finhealth.provisions left join (select company_id, sector from finhealth.company_details) as details
        using (company_id)
    metrics:
      Exposure: sum(exposure)
      Provision: sum(provision)
      Share provided: sum(provision) / nullif(sum(exposure), 0)
      Order: min(age)
      Rule: |
        'The debts are aged ' || {{ dates('ledger_date') }} || '. The provision is each debt × its debtor''s probability '
        || 'of failure in a year × the share that would be lost. The probability is 100% beyond 90 days, and for an '
        || 'impaired debtor. ' || case when count(matrix_rate) > 0 then 'Your matrix is the floor.' else 'No matrix is given.' end
      Assumed: |
        nullif(concat(
          'For an exposure of ' || {{ amount("sum(exposure) filter (where assumed ~ 'fallback')") }} || ', a probability of '
          || {{ percent("max(probability) filter (where assumed ~ 'fallback')") }} || ' is assumed. ',
          'For ' || {{ amount("sum(exposure) filter (where assumed ~ 'loss_given')") }} || ', the share lost is assumed. ',
          case when bool_or(assumed ~ 'without_rate') then 'Amounts with no exchange rate are in no total.' end
        ), '')
      Policy: max('It is in the manner of IFRS 9''s simplified approach. The policy is yours to approve.')
  movements:
    sql: |
      select portfolio, {{ name_of('sector') }} as sector, place, movement, amount
      from finhealth.provision_movements
      left join (select company_id, sector from finhealth.company_details) as details using (company_id)
      cross join lateral (
        values (0, 'Portfolios with no earlier close', closing), (1, 'At the close of ' || since, opening),
          (2, 'New debts', new_debts),
          (3, 'Paid or written off', paid_debts), (4, 'Grown older', older_debts), (5, 'Changed in risk', riskier_debts),
          (6, 'Now', closing)
      ) as steps (place, movement, amount)
      where place = 6 or (place = 0) = (since is null)
    metrics:
      Amount: sum(amount)
      Order: min(place)
  limits:
    sql: |
      select portfolio, company_id, company_name, customer_id, exposure, overdue_exposure, credit_limit, headroom,
        suggested_limit, {{ name_of('sector') }} as sector
      from finhealth.credit_limits left join (select company_id, sector from finhealth.company_details) as details
        using (company_id)
    metrics:
      Company: &link "{{ link() }}"
      Customer: &customer "{{ escaped(\"coalesce(max(customer_id), '')\") }}"
      Portfolio: "{{ escaped('portfolio') }}"
      Exposure: sum(exposure)
      Past due: sum(overdue_exposure)
      Limit: sum(credit_limit)
      Headroom: sum(headroom)
      Suggested: max(suggested_limit)
      Excess: sum(greatest(-headroom, 0))
      Order: row_number() over (order by sum(headroom) nulls last, sum(exposure) desc, company_id)
  owners:
    sql: |
      select coalesce(group_name, 'Unnamed') || ' (' || group_id || ')' as "group", portfolio, companies as debtors,
        exposure, overdue_exposure as past_due, expected_loss
      from finhealth.group_exposures

  # A company that is not active counts by its standing, not by the class of its accounts.
  debtors:
    sql: |
      select portfolio, company_id, company_name, exposure, expected_loss, applied_probability, loss_basis,
        annual_expected_loss, loss_given_default, is_loss_assumed, is_active, {{ name_of('sector') }} as sector,
        {{ link() }} as link, {{ escaped('portfolio') }} as portfolio_name,
        case when is_classed then model else '' end as model,
        case when is_classed then lpad(cast(health_class as text), 2) || ' of ' || class_count
          when loss_basis = 'merged' then 'merged'
          else coalesce(nullif(standing, 'active'), 'no class') end
        || case when loss_basis = 'override' then ', overridden to ' || final_class else '' end as class,
        case when is_classed then outlook when loss_basis = 'standing' then 'impaired' else 'no class' end as outlook,
        case when is_classed then health_class end as health_class,
        case when loss_basis = 'class_rate' then model || ' gives the published rate of ' || predicted || ' in a class.'
          when is_by_score then model || ' gives the probability of ' || predicted || '.' || level end as prediction,
        case when is_by_score then closing_date end as period_start,
        closing_date + horizon_days as period_end, {{ as_of() }} as as_of,
        closing_date || coalesce(' to ' || closing_date + horizon_days, ' onwards')
        || case when closing_date + horizon_days <= {{ as_of() }} then ' (over)'
          when has_stale_accounts then ' (stale)' else '' end as period,
        case
          when loss_basis = 'no_probability' then 'Scored by ' || model || ', which gives no probability'
          when loss_basis = 'override' then 'Overridden to a class that has no probability'
          when loss_basis = 'merged' then 'Merged or split, and the successor is not known'
          when status = 'no_filing' then 'No accounts'
          when status = 'out_of_scope' then 'No model in use covers their accounts'
          else 'Their accounts lack what a score needs'
        end as why_unknown
      from finhealth.portfolio_risk left join {{ predictions() }} using (model, model_version),
        lateral (select coalesce(standing, 'active') = 'active' as is_active) as standings,
        lateral (
          select is_active and health_class is not null as is_classed,
            loss_basis in ('score', 'stale_score', 'class_rate') as is_by_score
        ) as kinds
    metrics:
      Debtors: count(distinct company_id)
      Exposure: sum(exposure)
      Expected loss: sum(expected_loss)
      Impaired: sum(case when loss_basis = 'standing' then exposure else 0 end)
      Loss unknown: sum(case when expected_loss is null then exposure else 0 end)
      Share of exposure: sum(exposure) / nullif(sum(sum(exposure)) over (), 0)
      Order: row_number() over (order by model = '', model, min(health_class), class)
      Share lost: |
        'Expected loss is probability × exposure × the share that is lost in a failure. '
        || coalesce(
          'That share is assumed to be '
          || round(cast(100 * max(loss_given_default) filter (where is_loss_assumed) as numeric), 1)::float8 || '% for '
          || count(*) filter (where is_loss_assumed) || ' of the ' || count(*) || ' exposures.',
          'No share is assumed.'
        )
        || ' An impaired debtor has failed, is reorganising, is in liquidation or has ceased. Its probability is 100%.'
      Periods: |
        string_agg(distinct prediction, ' ')
        || ' The periods start ' || {{ dates('period_start') }}
        || coalesce(', and end ' || {{ dates('period_end') }}, '') || '.'
        || case when count(distinct period_end - period_start) > 1
          then ' The total adds up periods of different lengths.' else '' end
        || case when bool_and(period_end is not null) filter (where prediction is not null)
          then ' For one year, the expected loss is ' || {{ amount('sum(annual_expected_loss)') }} || '.' else '' end
        || coalesce(
          ' For an exposure of ' || {{ amount('sum(exposure) filter (where period_end <= as_of)') }}
          || ', the period was over by the as-of date.', ''
        )
      Left out: |
        'The loss on an exposure of ' || {{ amount('sum(exposure) filter (where expected_loss is null)') }}
        || ' is unknown. That is not zero, and the expected loss leaves it out.'
  # A join does not pass its keys into a view, but an array does.
  watched_debtors:
    sql: |
      with debtors as materialized (
        select portfolio, company_id, customer_id, sector, exposure, expected_loss from finhealth.portfolio_risk
      )
      select portfolio, company_id, customer_id, company_name, exposure, expected_loss, flag, flags, severity,
        {{ name_of('sector') }} as sector
      from debtors
      inner join {{ flagged('company_id = any(array(select company_id from debtors))') }} using (company_id)
    metrics:
      Company: *link
      Customer: *customer
      Portfolio: "{{ escaped('portfolio') }}"
      Flags: max(flags)
      Severity: min(severity)
      Exposure: max(exposure)
      Expected loss: max(expected_loss)
      Order: row_number() over (order by min(severity), max(exposure) desc, company_id)
  watchlist:
    sql: |
      select company_id, company_name, flag, flags, severity, fiscal_year, coalesce(exposure, 0) as exposure
      from {{ flagged() }}
      left join (
        select company_id, sum(exposure) as exposure from finhealth.portfolio_risk group by company_id
      ) as owed using (company_id)
    metrics:
      Company: *link
      Flags: max(flags)
      Severity: min(severity)
      Latest year: max(fiscal_year)
      Exposure: max(exposure)
      Order: row_number() over (order by min(severity), max(exposure) desc, max(fiscal_year) desc nulls last, company_id)
  flags:
    sql: |
      select {{ words('flag') }} as flag, 'severity ' || severity as severity, count(*) as companies
      from finhealth.watchlist where severity <= 3 group by watchlist.flag, watchlist.severity
    metrics:
      Companies: sum(companies)

  # The datasets from here to key_figures are fast only for one company.
  # The standing leads. If it is not active, the accounts get no outlook, trend or probability.
  company:
    sql: |
      {% call for_chosen() %}
      select
        case
          when not has_ended and later_event_on is not null
            then 'A failure or other end is dated ' || later_event_on || ', after the as-of date'
          when known.standing is null then 'No failure or other end is known'
          when known.standing_cause in ('merger', 'merged_or_split') then 'Merged or split'
          when known.standing = 'reorganising' then 'In judicial reorganisation'
          when known.standing = 'liquidation' then 'In liquidation'
          else initcap(known.standing)
        end
        || case when has_ended then coalesce(' since ' || known.standing_since, ', according to the company register')
          else '' end || '.' as standing,
        case
          when health.filing_id is null then 'It has no accounts by the as-of date, and so no class.'
          when health_class is null
            then 'No class: ' || {{ words('status') }} || coalesce(' (' || causes || ')', '') || '.'
          when has_ended then 'By the accounts alone, which do not show this, it is in ' || class || '.'
          when known.has_stale_accounts then 'On stale accounts, ' || outlook || ': ' || class || '.'
          else initcap(outlook) || ': ' || class || case trend
            when 'same' then ', the same as on ' || previous_closing_date
            when 'better' then ', better than class ' || previous_class || ' on ' || previous_closing_date
            when 'worse' then ', worse than class ' || previous_class || ' on ' || previous_closing_date
            else '' end || '.'
        end as class,
        case
          when has_ended or score is null then null
          when probability is null then model || ' only ranks companies, and gives no probability.'
          else 'The probability of ' || predicted || ' is '
            || case when probability < 0.00005 then 'under 0.01%' else {{ percent('probability') }} end || '.' || level
            || coalesce(' That period runs from ' || closing_date || ' to ' || closing_date + days || '.', '')
            || case when closing_date + days <= as_of then ' It was over by the as-of date.' else '' end
        end as probability,
        coalesce((
          select 'Exposure: ' || {{ amount('sum(exposure)') }} || ' ' || {{ currency() }} || ', in '
            || string_agg(portfolio, ' and ' order by portfolio) || '. '
            || coalesce(
              'Expected loss: ' || {{ amount('sum(expected_loss)') }} || ', if '
              || string_agg(distinct round(cast(100 * loss_given_default as numeric), 1)::float8 || '%'
                || case when is_loss_assumed then ' (assumed)' else '' end, ' or ')
              || ' is lost in a failure.'
              || case when has_ended then ' Its standing counts as a failure.' else '' end,
              'The loss is unknown.'
            )
          from finhealth.portfolio_risk where portfolio_risk.company_id = chosen.company_id
        ), 'Exposure: none.') as exposure,
        'Flags: ' || coalesce((
          select string_agg({{ words('flag') }} || case when severity > 3 then ' (minor)' else '' end, ', '
            order by severity, flag)
          from finhealth.watchlist where watchlist.company_id = chosen.company_id
        ), 'none') || '.' as flags,
        'Its latest accounts closed on ' || closing_date || '.'
        || case when known.has_stale_accounts then ' They are stale: over 19 months old on the as-of date.' else '' end
        || case when score is null then '' else ' The model is ' || model || '.' end
        || case when status = 'provisional' then ' The score is provisional: ' || causes || '.' else '' end
        || ' Sector: ' || {{ name_of('chosen.sector') }} || '.' as accounts
      from (select * from finhealth.company_standing where company_id = chosen.company_id) as known
      left join (select * from finhealth.company_health where company_id = chosen.company_id) as health on true
      left join {{ predictions() }} using (model, model_version),
        lateral (
          select coalesce(known.standing <> 'active', false) as has_ended,
            'class ' || health_class || ' of ' || class_count as class,
            replace({{ words('reasons') }}, ',', ', ') as causes
        ) as parts
      {% endcall %}
  history:
    sql: |
      {% call for_chosen() %}
      select health_class,
        case when {{ latest('standing') }} <> 'active' then 'by the accounts alone' else outlook end as outlook,
        to_char(closing_date, 'YYYY-MM')
        || case when min(model) over () <> max(model) over () then ' ' || model else '' end as closed
      from finhealth.filing_facts
      where company_id = chosen.company_id and health_class is not null and closing_date <= {{ latest('closing_date') }}
      {% endcall %}
    metrics:
      Class: max(health_class)
  reasons:
    sql: |
      {% call for_chosen() %}
      select label, risk_effect,
        case when risk_effect > 0 then 'raises the risk' else 'lowers the risk' end as direction
      from finhealth.score_reasons
      where company_id = chosen.company_id and filing_id = {{ latest('filing_id') }}
        and importance <= 10 and risk_effect <> 0
      {% endcall %}
    metrics:
      Effect on risk: sum(risk_effect)
  changes:
    sql: |
      {% call for_chosen() %}
      select importance, label as reason, risk_effect, shown[1] as before, shown[2] as latest,
        previous_closing_date || ' to ' || closing_date as period,
        case when risk_effect > 0 then 'raises the risk' else 'lowers the risk' end as change
      from finhealth.score_changes,
        lateral (
          select array_agg(case
            when unit = 'percent' then round(cast(100 * amount as numeric), 1) || '%'
            when unit = 'points' then round(cast(amount as numeric), 1) || '%'
            when unit = 'flag' and amount in (0, 1) then case amount when 1 then 'yes' else 'no' end
            when unit = 'size' and amount in (1, 2, 3) then (array['small', 'medium', 'large'])[cast(amount as integer)]
            when unit in ('years', 'days', 'amount') then {{ amount('amount') }}
            else cast(round(cast(amount as numeric), 2) as text)
          end order by place) as shown
          from (values (1, previous_own_value), (2, own_value)) as amounts (place, amount)
        ) as texts
      where company_id = chosen.company_id and filing_id = {{ latest('filing_id') }} and risk_effect <> 0
      {% endcall %}
  peers:
    sql: |
      {% call for_chosen() %}
      select place, label as ratio, peers,
        round(cast(scale * value as numeric), digits) || sign as this_company,
        round(cast(scale * median as numeric), digits) || sign as sector_median,
        case
          when is_small_group then 'few peers'
          when value > upper_quartile then case when higher_is_better then 'best quarter' else 'worst quarter' end
          when value < lower_quartile then case when higher_is_better then 'worst quarter' else 'best quarter' end
          when value is not null and median is not null then 'middle half'
        end as position
      from finhealth.peer_ratios
      inner join (values
        (1, 'equity_ratio', 'Equity / assets', true, 100, 1, '%'),
        (2, 'short_term_debt_ratio', 'Short-term debt / assets', false, 100, 1, '%'),
        (3, 'current_ratio', 'Current ratio', true, 1, 2, ''),
        (4, 'cash_to_assets', 'Cash / assets', true, 100, 1, '%'),
        (5, 'gross_return_on_assets', 'EBITDA / assets', true, 100, 1, '%'),
        (6, 'net_profit_to_assets', 'Profit / assets', true, 100, 1, '%'),
        (7, 'cash_flow_to_debt', 'Cash flow / debt', true, 100, 1, '%'),
        (8, 'interest_burden', 'Interest / assets', false, 100, 1, '%')
      ) as shown (place, ratio, label, higher_is_better, scale, digits, sign) using (ratio)
      where company_id = chosen.company_id and filing_id = {{ latest('filing_id') }}
      {% endcall %}
  key_figures:
    sql: |
      {% call for_chosen() %}
      select closing_date || ' ' || coalesce(currency, 'unknown currency') as closed, value_added, ebitda, net_income,
        cash_flow, total_assets, cash, working_capital, equity, financial_debt
      from finhealth.key_figures
      where company_id = chosen.company_id and closing_date <= {{ latest('closing_date') }}
      order by closing_date desc limit 6
      {% endcall %}
    metrics:
      Value added: max(value_added)
      EBITDA: max(ebitda)
      Net income: max(net_income)
      Cash flow: max(cash_flow)
      Total assets: max(total_assets)
      Cash: max(cash)
      Working capital: max(working_capital)
      Equity: max(equity)
      Financial debt: max(financial_debt)

  checks:
    sql: |
      with measured as materialized (select * from finhealth.monitoring)
      select coalesce(model, 'The data') as checked, measure, fiscal_year, value, {{ verdict() }} as light, is_latest,
        model is null as is_of_data, {{ check_name() }} as check_name, {{ gravity() }} as gravity,
        {{ words('subject') }} as feature, split_part(description, '. ', 1) as meaning
      from measured
      left join (select name, description from finhealth.feature_catalogue) as features
        on name = split_part(subject, ' ', 1) and model is null
    metrics:
      AUC: max(case when measure = 'auc' then value end)
      Observed / expected: max(case when measure = 'observed_to_expected' then value end)
  # Every check in each of the last ten years, so that no cell is blank.
  lights:
    sql: |
      with measured as materialized (select * from finhealth.monitoring),
      years as (select distinct fiscal_year from measured order by fiscal_year desc limit 10),
      checks as (
        select model, measure from measured
        union
        select model, unnest(array['auc', 'observed_to_expected']) from measured where model is not null
      )
      select coalesce(model, 'The data') as checked, {{ check_name() }} as check_name, fiscal_year,
        {{ verdict() }} as light
      from checks cross join years
      left join (
        select distinct on (model, measure, fiscal_year) model as its_model, measure as its_measure,
          fiscal_year as its_year, light, value, in_sample
        from measured order by model, measure, fiscal_year, {{ gravity() }} desc
      ) as gravest on its_model is not distinct from model and its_measure = measure and its_year = fiscal_year
    metrics:
      Light: max(light)
