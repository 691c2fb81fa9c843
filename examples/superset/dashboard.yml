# The dashboard, which install.py turns into Superset's import bundle.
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
