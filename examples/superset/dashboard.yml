# The dashboard, which install.py turns into Superset's import bundle. It puts your schema in place of "finhealth.".
# After a change, run scripts/check_dashboard.py, which also writes queries.sql again.

# A column's label is its name, with spaces and a capital, unless it is here.
labels:
  company_id: Company number
  company_name: Company
  health_class: Class
  applied_probability: Probability
  risk_effect: Effect on risk
  checked: Model
  check_name: Check
  closed: Closing date
  from_class: Class the year before
  to_class: Class in the year

# The d3 formats of columns and metrics. Any other number is whole, with commas. Tables spell out 1.2M.
formats:
  d: [fiscal_year, latest_year]
  .0%: [Share that moved]
  .1%: [Share of filings, Vulnerable, Negative equity, Share of exposure]
  .2%: [Mean probability, probability, applied_probability]
  .3~s: [Exposure, Expected loss, Impaired, Not scored]
  .2f: [AUC, Observed / expected]
  .3f: [value]
  +.2f: [risk_effect, Effect on risk]

# Classes take the colour of their outlook, which means the same in a model of two classes as in one of ten.
colours:
  "#5FB58A": [favourable, green, lowers the risk, better, best quarter, up to date]
  "#F2C65C": [neutral, amber, "3"]
  "#E8796B": [vulnerable, Vulnerable, red, raises the risk, worse, worst quarter, out of date, "2"]
  "#8E3B46": [impaired, "1"]
  "#C4C9CF": [no class, grey, "4"]
# For the lines of the active models, to which Superset would give one colour.
model_colours: ["#1F77B4", "#7B4FA3", "#444444", "#17BECF", "#B5651D", "#E377C2"]

# Superset colours a grid's numbers like links, and heads it with the names of its own fields.
css: |
  .pvtTable td.pvtVal:not([style*="color"]) { color: inherit !important; }
  .pvtTable th.pvtAxisLabel { font-size: 0 !important; }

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

# A required filter holds one value, and starts at the first of its list. No chart runs before it has that value.
filters:
  Model: {dataset: sectors, column: model, required: true, sort: Filings, descending: true}
  Year: {dataset: sectors, column: fiscal_year, required: true, descending: true}
  Portfolio: {dataset: debtors, column: portfolio}
  Sector: {dataset: sectors, column: sector}
  Region: {dataset: groups, column: region, where: dimension = 'region'}
  Size: {dataset: groups, column: size, where: dimension = 'size'}
  Flag: {dataset: flags, column: flag}
  Find by name: {dataset: companies, column: company_name, search: true}
  Company number: {dataset: companies, column: company_id, required: true, search: true, after: Find by name}
  Model or data: {dataset: checks, column: checked}

# Rows are 12 wide, and a unit of height is 8 pixels. A chart follows only the filters that it names.
top:
  - height: 17
    charts:
      - width: 7
        text: |
          **Class 1 is the healthiest.** Each model has its own classes, so they are never added up across models.
          Green classes are favourable, yellow ones neutral and red ones vulnerable.

          A class describes the accounts alone. A company's *standing* says whether it is still in business.
      - {title: Freshness, kind: table, width: 5, dataset: freshness, columns: [figures, marts, computed_at],
         coloured: [figures]}

tabs:
  Overview:
    - height: 17
      dataset: filings
      filters: &selection [Model, Year, Sector, Region, Size]
      charts:
        - {title: Filings with a class, kind: number, width: 3, metric: Filings, note: in the chosen year}
        - {title: Vulnerable, kind: number, width: 3, metric: Vulnerable, note: of those filings}
        - {title: Probability of failure, kind: number, width: 3, metric: Mean probability,
           note: "mean, if the model gives one"}
        - {title: Negative equity, kind: number, width: 3, metric: Negative equity, note: of those filings}
    - height: 42
      charts:
        - {title: Filings in each class, kind: columns, width: 6, dataset: filings, filters: *selection,
           x: health_class, series: outlook, metric: Filings}
        - {title: Outlook over the years (all regions and sizes), kind: columns, width: 6, dataset: sectors,
           filters: [Model, Sector], x: fiscal_year, series: outlook, metric: Filings, as_shares: true}
    - heading: All companies in the chosen year, and how they moved since the year before
    - height: 48
      filters: [Model, Year]
      charts:
        - {title: Vulnerable by sector, kind: bars, width: 4, dataset: sectors, x: sector, metric: Vulnerable}
        - {title: Vulnerable by region and size, kind: bars, width: 4, dataset: groups, x: peer_group, by_name: true,
           metric: Vulnerable}
        - {title: From class (row) to class (column), kind: heatmap, width: 4, dataset: migration, x: to_class,
           y: from_class, metric: Share that moved}

  Portfolio and watchlist:
    - height: 17
      dataset: debtors
      filters: &portfolio [Portfolio, Sector]
      charts:
        - {title: Exposure, kind: number, width: 3, metric: Exposure, note: what your debtors owe}
        - {title: Expected loss, kind: number, width: 3, metric: Expected loss, note: impaired debtors included}
        - {title: Impaired, kind: number, width: 3, metric: Impaired, note: owed by companies that are not active}
        - {title: Not scored, kind: number, width: 3, metric: Not scored, note: exposure with no expected loss}
    - height: 68
      dataset: debtors
      filters: *portfolio
      charts:
        - {title: Exposure to active debtors by sector, kind: bars, width: 5, x: sector, series: outlook,
           metric: Exposure, where: loss_basis <> 'standing'}
        - {title: Exposure by class, kind: table, width: 7, columns: [model, class, outlook], sort: [Order],
           metrics: [Debtors, Exposure, Share of exposure, Expected loss], coloured: [outlook]}
    - height: 62
      charts:
        - {title: "Debtors on the watchlist, the gravest first", kind: table, width: 12, dataset: watched_debtors,
           search: true, filters: [Portfolio, Sector, Flag], columns: [company_id, company_name, portfolio, sector],
           metrics: [Flags, Severity, Exposure, Expected loss], sort: [Order]}
    - height: 62
      charts:
        - {title: Largest expected losses among debtors that are still active, kind: table, width: 12, search: true,
           dataset: debtors, filters: *portfolio, where: "loss_basis in ('score', 'stale_score')",
           columns: [company_id, company_name, portfolio, model, class, outlook, applied_probability, exposure,
                     expected_loss],
           sort: [-expected_loss], coloured: [outlook]}
    - heading: All companies, whether they owe you or not. Severity 1 is the gravest
    - height: 62
      filters: [Flag]
      charts:
        - {title: Companies with each flag, kind: bars, width: 5, dataset: flags, x: flag, series: severity,
           metric: Companies}
        - {title: The watchlist, kind: table, width: 7, dataset: watchlist, search: true,
           columns: [company_id, company_name, flag, severity, latest_year],
           sort: [severity, -latest_year, company_id]}

  One company:
    - height: 17
      filters: &company [Company number]
      charts:
        - {title: The company, kind: table, width: 12, dataset: company, coloured: [outlook, trend],
           columns: [company_name, sector, standing, latest_accounts, model, class, outlook, trend, probability, flags]}
    - height: 42
      filters: *company
      charts:
        - {title: Class of each filing, kind: columns, width: 6, dataset: history, x: closed, series: outlook,
           metric: Class}
        - {title: Why its latest score differs from the median company's, kind: bars, width: 6, dataset: reasons,
           x: label, series: direction, metric: Effect on risk}
    - height: 43
      filters: *company
      charts:
        - {title: What moved its latest score, kind: table, width: 6, dataset: changes, sort: [importance],
           columns: [reason, before, latest, risk_effect, change], coloured: [change]}
        - {title: Latest ratios against its sector, kind: table, width: 6, dataset: peers, sort: [place],
           columns: [ratio, company, sector_median, position, peers], coloured: [position]}
    - height: 48
      filters: *company
      charts:
        - {title: Key figures, kind: grid, width: 12, dataset: key_figures, x: closed,
           metrics: [Value added, EBITDA, Net income, Cash flow, Total assets, Cash, Working capital, Equity,
                     Financial debt]}

  Model health:
    - height: 62
      dataset: checks
      filters: &checked [Model or data]
      charts:
        - {title: "Lights by year (grey could not be measured, and the data has the light of its worst feature)",
           kind: grid, width: 12, x: fiscal_year, columns: [checked, check_name], metrics: [Light], coloured: [Light]}
    - height: 38
      dataset: checks
      filters: *checked
      charts:
        - {title: "Ranking of failures (AUC: above 0.75 is green)", kind: lines, width: 6, x: fiscal_year,
           series: checked, metric: AUC, where: measure = 'auc'}
        - {title: "Failures, observed / expected (1 is right)", kind: lines, width: 6, x: fiscal_year,
           series: checked, metric: Observed / expected, where: measure = 'observed_to_expected' and not value is null}
    - height: 52
      dataset: checks
      charts:
        - {title: Latest checks of the models, kind: table, width: 6, filters: *checked, coloured: [light],
           where: is_latest and not is_of_data, columns: [checked, check_name, fiscal_year, value, light, note],
           sort: [-gravity, checked, check_name]}
        - {title: Latest checks of the data, kind: table, width: 6, where: is_latest and is_of_data, coloured: [light],
           columns: [feature, check_name, fiscal_year, value, light], sort: [-gravity, -value]}
