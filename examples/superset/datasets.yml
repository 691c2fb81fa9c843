# What the charts of dashboard.yml read. install.py puts your schema in place of "finhealth.".

datasets:
  freshness:
    sql: |
      select
        case when is_stale then 'out of date' else 'up to date' end as figures,
        marts,
        to_char(refreshed_at, 'YYYY-MM-DD HH24:MI TZ') as computed_at
      from finhealth.mart_freshness

  # Only class_shares is small enough to read over all years. It has one dimension at a time.
  sectors:
    sql: |
      select model, fiscal_year, initcap(replace(member, '_', ' ')) as sector, outlook, filings
      from finhealth.class_shares where dimension = 'sector'
    metrics: &shares
      Filings: sum(filings)
      Vulnerable: sum(case when outlook = 'vulnerable' then filings else 0 end) / sum(filings)
  groups:
    sql: |
      select model, fiscal_year, outlook, filings, dimension, name as region, name as size,
        initcap(dimension) || ': ' || name as peer_group
      from finhealth.class_shares,
        lateral (
          select case member when '1' then 'Small' when '2' then 'Medium' when '3' then 'Large' else initcap(member) end
        ) as names (name)
      where dimension in ('region', 'size')
    metrics: *shares
  # The view has shares for each country, and these are over all.
  migration:
    sql: |
      select model, fiscal_year, from_class, to_class,
        sum(companies) / sum(sum(companies)) over (partition by model, fiscal_year, from_class) as share
      from finhealth.class_migration group by model, fiscal_year, from_class, to_class
    metrics:
      Share that moved: max(share)
  # For sector, region and size together. It needs the filter on the year.
  filings:
    sql: |
      select model, fiscal_year, health_class, outlook, probability, equity,
        initcap(replace(coalesce(sector, 'unknown'), '_', ' ')) as sector,
        initcap(coalesce(region, 'unknown')) as region,
        case size_class when 1 then 'Small' when 2 then 'Medium' when 3 then 'Large' else 'Unknown' end as size
      from finhealth.filing_facts where health_class is not null
    metrics:
      Filings: count(*)
      Vulnerable: avg(case when outlook = 'vulnerable' then 1 else 0 end)
      Mean probability: avg(probability)
      Negative equity: avg(case when equity < 0 then 1 when equity >= 0 then 0 end)

  # A company that is not active counts by its standing, not by the class of its accounts.
  debtors:
    sql: |
      select portfolio, company_id, company_name, exposure, expected_loss, applied_probability, loss_basis,
        initcap(replace(coalesce(sector, 'unknown'), '_', ' ')) as sector,
        case when is_classed then model else '' end as model,
        case when is_classed then lpad(cast(health_class as text), 2) || ' of ' || class_count
          else coalesce(nullif(standing, 'active'), 'no class') end as class,
        case when is_classed then outlook when loss_basis = 'standing' then 'impaired' else 'no class' end as outlook,
        case when is_classed then health_class end as health_class
      from finhealth.portfolio_risk,
        lateral (select health_class is not null and coalesce(standing, 'active') = 'active' as is_classed) as kinds
    metrics:
      Debtors: count(distinct company_id)
      Exposure: sum(exposure)
      Expected loss: sum(expected_loss)
      Impaired: sum(case when loss_basis = 'standing' then exposure else 0 end)
      Not scored: sum(case when expected_loss is null then exposure else 0 end)
      Share of exposure: sum(exposure) / nullif(sum(sum(exposure)) over (), 0)
      Order: row_number() over (order by model = '', model, min(health_class), class)
  # A join does not pass its keys into a view, but an array does.
  watched_debtors:
    sql: |
      with debtors as materialized (
        select portfolio, company_id, company_name, sector, exposure, expected_loss from finhealth.portfolio_risk
      )
      select portfolio, company_id, debtors.company_name, exposure, expected_loss, severity,
        initcap(replace(coalesce(sector, 'unknown'), '_', ' ')) as sector, replace(flag, '_', ' ') as flag
      from debtors inner join finhealth.watchlist using (company_id)
      where severity <= 3 and watchlist.company_id = any(array(select company_id from debtors))
    metrics:
      Severity: min(severity)
      Flags: string_agg(flag, ', ' order by severity, flag)
      Exposure: max(exposure)
      Expected loss: max(expected_loss)
      Order: row_number() over (order by min(severity), max(exposure) desc)
  watchlist:
    sql: |
      select company_id, company_name, replace(flag, '_', ' ') as flag, severity, fiscal_year as latest_year
      from finhealth.watchlist where severity <= 3
  flags:
    sql: |
      select replace(flag, '_', ' ') as flag, severity, count(*) as companies
      from finhealth.watchlist where severity <= 3 group by watchlist.flag, severity
    metrics:
      Companies: sum(companies)

  companies:
    sql: select company_id, company_name from finhealth.company_health
  # The datasets from here to key_figures are fast only for one company. Each window is partitioned by company_id,
  # so that PostgreSQL can pass the filter through it.
  company:
    sql: |
      select company_id, company_name, initcap(replace(coalesce(sector, 'unknown'), '_', ' ')) as sector,
        coalesce(standing || coalesce(' since ' || standing_since, ''), 'no news') as standing,
        closing_date || case when has_stale_accounts then ' (stale)' else '' end as latest_accounts,
        model, coalesce(health_class || ' of ' || class_count, replace(status, '_', ' ')) as class,
        outlook, trend, probability,
        coalesce((
          select string_agg(replace(flag, '_', ' '), ', ' order by severity, flag) from finhealth.watchlist
          where watchlist.company_id = company_health.company_id
        ), 'none') as flags
      from finhealth.company_health
  history:
    sql: |
      select company_id, health_class, outlook,
        to_char(closing_date, 'YYYY-MM')
        || case when min(model) over company <> max(model) over company then ' ' || model else '' end as closed
      from finhealth.filing_facts where health_class is not null window company as (partition by company_id)
    metrics:
      Class: max(health_class)
  reasons:
    sql: |
      select company_id, label, risk_effect,
        case when risk_effect > 0 then 'raises the risk' else 'lowers the risk' end as direction
      from (
        select *, rank() over (partition by company_id order by closing_date desc) as newest
        from finhealth.score_reasons
      ) as reasons
      where newest = 1 and importance <= 10 and risk_effect <> 0
    metrics:
      Effect on risk: sum(risk_effect)
  changes:
    sql: |
      select company_id, importance, label as reason, risk_effect, shown[1] as before, shown[2] as latest,
        case when risk_effect > 0 then 'raises the risk' else 'lowers the risk' end as change
      from (
        select *, rank() over (partition by company_id order by closing_date desc) as newest
        from finhealth.score_changes
      ) as changes,
        lateral (
          select array_agg(case
            when unit = 'percent' then round(cast(100 * amount as numeric), 1) || '%'
            when unit = 'points' then round(cast(amount as numeric), 1) || '%'
            when unit = 'flag' and amount in (0, 1) then case amount when 1 then 'yes' else 'no' end
            when unit = 'size' and amount in (1, 2, 3) then (array['small', 'medium', 'large'])[cast(amount as integer)]
            when unit in ('years', 'days', 'amount') then to_char(amount, 'FM999,999,999,999,990')
            else cast(round(cast(amount as numeric), 2) as text)
          end order by place) as shown
          from (values (1, previous_own_value), (2, own_value)) as amounts (place, amount)
        ) as texts
      where newest = 1 and risk_effect <> 0
  peers:
    sql: |
      select company_id, place, label as ratio, peers,
        round(cast(scale * value as numeric), digits) || sign as company,
        round(cast(scale * median as numeric), digits) || sign as sector_median,
        case
          when is_small_group then 'few peers'
          when value > upper_quartile then case when higher_is_better then 'best quarter' else 'worst quarter' end
          when value < lower_quartile then case when higher_is_better then 'worst quarter' else 'best quarter' end
          when value is not null and median is not null then 'middle half'
        end as position
      from (
        select *, rank() over (partition by company_id order by closing_date desc) as newest
        from finhealth.peer_ratios
      ) as ratios
      inner join (values
        (1, 'equity_ratio', 'Equity / assets', true, 100, 1, '%'),
        (2, 'short_term_debt_ratio', 'Short-term debt / assets', false, 100, 1, '%'),
        (3, 'current_ratio', 'Current ratio', true, 1, 2, ''),
        (4, 'cash_to_assets', 'Cash / assets', true, 100, 1, '%'),
        (5, 'gross_return_on_assets', 'EBITDA / assets', true, 100, 1, '%'),
        (6, 'net_profit_to_assets', 'Profit / assets', true, 100, 1, '%'),
        (7, 'cash_flow_to_debt', 'Cash flow / debt', true, 100, 1, '%'),
        (8, 'interest_burden', 'Interest / assets', false, 100, 1, '%')
      ) as chosen (place, ratio, label, higher_is_better, scale, digits, sign) using (ratio)
      where newest = 1
  key_figures:
    sql: |
      select company_id, closing_date || ' ' || currency as closed, value_added, ebitda, net_income, cash_flow,
        total_assets, cash, working_capital, equity, financial_debt
      from finhealth.key_figures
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
      select coalesce(model, 'The data') as checked, measure, fiscal_year, value, light, is_latest,
        model is null as is_of_data, replace(subject, '_', ' ') as feature,
        case measure
          when 'auc' then 'Ranking of failures (AUC)'
          when 'observed_to_expected' then 'Failures, observed / expected'
          when 'stability' then case when model is null then 'Shift of a feature' else 'Shift of the score' end
          when 'bounds_drift' then 'Drift of a bound'
          when 'provisional_share' then 'Share that is provisional'
          when 'unscored_share' then 'Share with no score'
          else measure
        end as check_name,
        case when in_sample then 'in sample: no test' else '' end as note,
        array_position(array['green', 'grey', 'amber', 'red'], light) as gravity
      from finhealth.monitoring
    metrics:
      AUC: max(case when measure = 'auc' then value end)
      Observed / expected: max(case when measure = 'observed_to_expected' then value end)
      Light: (array['green', 'grey', 'amber', 'red'])[max(gravity)]
