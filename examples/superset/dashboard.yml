# The dashboard, which install.py turns into Superset's import bundle. Its SQL is in datasets.yml.
# After a change, run scripts/check_dashboard.py, which also writes queries.sql again.

# A column's label is its name, with spaces and a capital, unless it is here.
labels:
  link: Company
  portfolio_name: Portfolio
  health_class: Class
  applied_probability: Probability
  risk_effect: Effect on risk
  why_unknown: Why
  checked: Model
  check_name: Check
  closed: Closing date
  from_class: Class the year before
  to_class: Class in the year

# The d3 formats of columns and metrics. Any other number is whole, with commas. Tables spell out 1.2M.
formats:
  d: [fiscal_year, Latest year]
  .0%: [Share that moved]
  .1%: [Vulnerable, Negative equity, Share of exposure, Share provided]
  .2%: [applied_probability, Average probability, Share of debt]
  .3~s: [Exposure, Expected loss, Impaired, Loss unknown, Debt at risk, Provision, Past due, Excess]
  .2f: [AUC, Observed / expected]
  .3f: [value]
  +.2f: [risk_effect, Effect on risk]

# Classes take the colour of their outlook, which means the same in a model of two classes as in one of ten.
# A table's cell takes the colour of the words that it begins with.
colours:
  "#5FB58A": [favourable, Favourable, green, lowers the risk, best quarter]
  "#F2C65C": [neutral, Neutral, amber, severity 3, On stale accounts]
  "#E8796B": [vulnerable, Vulnerable, red, raises the risk, worst quarter, Out of date, severity 2, A failure]
  "#8E3B46": [impaired, severity 1, Failed, In judicial reorganisation, In liquidation, Ceased]
  "#C4C9CF": [no class, by the accounts alone, Merged, in sample, no outcomes, first year, only ranks, equal bounds,
              too few]
# For the lines of the active models, to which Superset would give one colour.
model_colours: ["#1F77B4", "#7B4FA3", "#444444", "#17BECF", "#B5651D", "#E377C2"]

# A required filter holds one value, and starts at the first of its list. No chart runs before it has that value.
filters:
  Model: {dataset: groups, column: model, required: true, sort: Filings, descending: true}
  Year: {dataset: groups, column: fiscal_year, required: true, descending: true}
  Portfolio: {dataset: debtors, column: portfolio}
  Sector: {dataset: sectors, column: sector}
  Region: {dataset: groups, column: region, where: dimension = 'region'}
  Size: {dataset: groups, column: size, where: dimension = 'size'}
  Flag: {dataset: flags, column: flag}
  Company: {dataset: companies, column: company, required: true, search: true}
  Model or data: {dataset: lights, column: checked}
  Population: {dataset: population, column: population, required: true, sort: Filings, descending: true}

# Rows are 12 wide, and a unit of height is 8 pixels. Tables and texts grow or shrink to fit what they hold.
# A chart follows only the filters that it names. A chart of the kind `sentences` shows each column as a paragraph.
# A table with `hidden` columns shows links, so each user's text in it must be hidden or escaped.
top:
  - height: 20
    charts:
      - width: 5
        text: |
          **Class 1 is the healthiest.** Each model has its own classes. Green ones are favourable, yellow ones
          neutral and red ones vulnerable. A class describes the accounts alone. A company's *standing* says whether
          it is still in business, and its *exposure* is what it owes you.
      - {title: Date and currency, kind: sentences, width: 7, dataset: freshness, columns: [as_of, currency, figures],
         coloured: [figures]}

tabs:
  Overview:
    - height: 16
      dataset: filings
      filters: &selection [Model, Year, Sector, Region, Size]
      charts:
        - {title: The chosen filings, kind: sentences, width: 12, metrics: [Accounts, Mean probability]}
    - height: 17
      dataset: filings
      filters: *selection
      charts:
        - {title: Filings with a class, kind: number, width: 4, metric: Filings, note: in the chosen year}
        - {title: Vulnerable, kind: number, width: 4, metric: Vulnerable, note: of those filings}
        - {title: Negative equity, kind: number, width: 4, metric: Negative equity, note: of those filings}
    - height: 40
      charts:
        - {title: Filings in each class, kind: columns, width: 6, dataset: filings, filters: *selection,
           x: health_class, series: outlook, metric: Filings}
        - {title: Outlook over all years, kind: columns, width: 6, dataset: years,
           filters: [Model, Sector, Region, Size], x: fiscal_year, series: outlook, metric: Filings, as_shares: true}
    - height: 44
      dataset: filings
      filters: *selection
      kind: table
      metrics: [Filings, Vulnerable]
      sort: [-Vulnerable]
      bars: [Vulnerable]
      charts:
        - {title: Vulnerable by sector, width: 4, columns: [sector]}
        - {title: Vulnerable by region, width: 4, columns: [region]}
        - {title: Vulnerable by size, width: 4, columns: [size]}
    - height: 44
      charts:
        - {title: "Moves between classes, in all sectors, regions and sizes", kind: heatmap, width: 8,
           dataset: migration, filters: [Model, Year], x: to_class, y: from_class, metric: Share that moved}
        - width: 4
          text: |
            A row is a class of the year before, and a column is a class of the chosen year. Each row adds up to
            100% of the companies that have a class in both years.

            This chart follows only the filters Model and Year.

  Portfolio and watchlist:
    - height: 17
      filters: &portfolio [Portfolio, Sector]
      kind: number
      charts:
        - {title: Provision, width: 3, dataset: provisions, metric: Provision, note: on the latest ledger}
        - {title: Exposure, width: 3, dataset: debtors, metric: Exposure, note: what your debtors owe}
        - {title: Past due, width: 3, dataset: limits, metric: Past due, note: of that exposure}
        - {title: Over the limit, width: 3, dataset: limits, metric: Excess, note: owed beyond your own limits}
    - height: 24
      charts:
        - {title: What the provision assumes, kind: sentences, width: 12, dataset: provisions, filters: *portfolio,
           metrics: [Rule, Assumed, Policy]}
    - height: 36
      filters: *portfolio
      kind: table
      sort: [Order]
      charts:
        - {title: Provision by age, width: 7, dataset: provisions, columns: [days_past_due],
           metrics: [Exposure, Provision, Share provided]}
        - {title: Movement since the last close, width: 5, dataset: movements, columns: [movement], metrics: [Amount]}
    - height: 62
      charts:
        - {title: "Limits, the least headroom first", kind: table, width: 12, dataset: limits, search: true,
           filters: *portfolio, hidden: [company_id, company_name, portfolio], sort: [Order],
           metrics: [Company, Customer, Portfolio, Exposure, Past due, Limit, Headroom, Suggested]}
    - height: 40
      charts:
        - {title: Largest groups and single debtors, kind: table, width: 12, dataset: owners, search: true,
           filters: [Portfolio], columns: [group, portfolio, debtors, exposure, past_due, expected_loss],
           sort: [-exposure]}
    - height: 17
      dataset: debtors
      filters: *portfolio
      charts:
        - {title: Expected loss, kind: number, width: 4, metric: Expected loss, note: "by their health, whatever is past due"}
        - {title: Impaired, kind: number, width: 4, metric: Impaired, note: owed by impaired debtors}
        - {title: Loss unknown, kind: number, width: 4, metric: Loss unknown, note: owed by debtors with no probability}
    - height: 24
      charts:
        - {title: What the expected loss assumes, kind: sentences, width: 12, dataset: debtors, filters: *portfolio,
           metrics: [Share lost, Periods, Left out]}
    - height: 44
      dataset: debtors
      filters: *portfolio
      charts:
        - {title: Exposure to active debtors by sector, kind: bars, width: 6, x: sector, series: outlook,
           metric: Exposure, where: is_active}
        - {title: Debtors whose loss is unknown, kind: table, width: 6, where: expected_loss is null,
           columns: [why_unknown], metrics: [Debtors, Exposure], sort: [-Exposure]}
    - height: 64
      dataset: debtors
      filters: *portfolio
      charts:
        - {title: Exposure by class, kind: table, width: 12, columns: [model, class, outlook], sort: [Order],
           metrics: [Debtors, Exposure, Share of exposure, Expected loss], coloured: [outlook]}
    - height: 70
      charts:
        - {title: Largest expected losses among debtors that are still active, kind: table, width: 12, search: true,
           dataset: debtors, filters: *portfolio,
           where: "loss_basis in ('score', 'stale_score', 'class_rate', 'override') and not expected_loss is null",
           hidden: [company_id, company_name], sort: [-expected_loss], coloured: [outlook],
           columns: [link, portfolio_name, model, class, outlook, applied_probability, period, exposure, expected_loss]}
    - height: 24
      charts:
        - width: 12
          text: |
            **The watchlist.** Severity 1 is what has happened: the company has failed, is reorganising, is in
            liquidation or has ceased. 2 is a grave sign, and 3 is worth a look. A *downgrade* is a worse class than
            that of the filing before. *Lost class* means that the latest filing has none. *Late accounts* are stale:
            over 19 months old. A *later event* is a failure or other end after the as-of date. *Overdue* is more than
            30 days past due. *Review override* means that an analyst's class dates from before the latest accounts.

            The filter Flag picks the companies in the two lists below, and changes no total. A name opens that
            company's page.
    - height: 62
      charts:
        - {title: "Debtors on the watchlist, the gravest first", kind: table, width: 12, dataset: watched_debtors,
           search: true, filters: [Portfolio, Sector, Flag], hidden: [company_id, company_name, portfolio],
           metrics: [Company, Customer, Portfolio, Flags, Severity, Exposure, Expected loss], sort: [Order]}
    - height: 62
      charts:
        - {title: "The watchlist of all companies, in any sector or portfolio", kind: table, width: 12,
           dataset: watchlist, search: true, filters: [Flag], hidden: [company_id, company_name],
           metrics: [Company, Flags, Severity, Latest year, Exposure], sort: [Order]}
    - height: 40
      charts:
        - {title: All companies with each flag, kind: bars, width: 12, dataset: flags, x: flag, series: severity,
           metric: Companies}

  One company:
    - height: 36
      filters: &company [Company]
      charts:
        - {title: The company, kind: sentences, width: 12, dataset: company, coloured: [standing, class],
           columns: [company, standing, class, probability, exposure, flags, accounts]}
    - height: 12
      charts:
        - width: 12
          text: |
            **The rest of this page describes its accounts alone.** An *effect on risk* is in points of the model's
            score. The reasons are empty if the latest accounts have no score, and the changes if no earlier ones have.
    - height: 42
      filters: *company
      charts:
        - {title: Class of each filing, kind: columns, width: 6, dataset: history, x: closed, series: outlook,
           metric: Class}
        - {title: Its latest score against the median company's, kind: bars, width: 6, dataset: reasons,
           x: label, series: direction, metric: Effect on risk}
    - height: 40
      filters: *company
      charts:
        - {title: What moved its latest score, kind: table, width: 12, dataset: changes, sort: [importance],
           columns: [reason, period, before, latest, risk_effect, change], coloured: [change]}
    - height: 42
      filters: *company
      charts:
        - {title: Latest ratios against its sector, kind: table, width: 12, dataset: peers, sort: [place],
           columns: [ratio, this_company, sector_median, position, peers], coloured: [position]}
    - height: 48
      filters: *company
      charts:
        - {title: Key figures of the last six filings, kind: grid, width: 12, dataset: key_figures, x: closed,
           metrics: [Value added, EBITDA, Net income, Cash flow, Total assets, Cash, Working capital, Equity,
                     Financial debt]}

  Model health:
    - height: 70
      charts:
        - {title: "Lights by year. The data has the light of its worst feature", kind: grid, width: 12,
           dataset: lights, filters: &checked [Model or data], x: fiscal_year, columns: [checked, check_name],
           metrics: [Light], coloured: [Light]}
    - height: 70
      charts:
        - width: 12
          text: |
            | Check | What it measures | Amber from | Red from |
            |---|---|---|---|
            | Ranking of failures (AUC) | The chance that a company that failed had a riskier score than one that survived. 0.5 is a coin toss | 0.75 or less | 0.65 or less |
            | Failures, observed / expected | The failures, over the sum of the probabilities. 1 is right, and more means that the model is too hopeful. The light goes by the gap, in standard deviations | 2 deviations | 3 deviations |
            | Shift of the score, Shift of a feature | A *feature* is an input of a model, such as a ratio. Its *shift* is how differently its values are spread from the year before: the population stability index. 0 is no change | 0.1 | 0.25 |
            | Drift of a bound | A ratio's extreme values are cut back to a lower and an upper *bound*, which come from that year's filings. The drift is how far one moved in a year, as a share of the distance between them | 0.25 | 0.5 |
            | Share that is provisional | The share of the year's filings whose score rests on an assumption | 0.2 | 0.5 |
            | Share with no score | The share of the year's filings that the model does not score | 0.3 | 0.5 |

            A grey cell says why it has no light. The two charts below also lack the years with no outcomes.

            - *no outcomes*: it is not known who failed. Either the model's period was not over by the as-of date, or no failures are loaded.
            - *only ranks*: the model gives no probability, so no number of failures is expected.
            - *too few*: the year has too few filings or failures to tell.
            - *first year*: there is no year before to compare with.
            - *in sample*: the model learnt from these filings, so passing is no test.
            - *equal bounds*: the year before had no distance between its bounds.
    - height: 38
      dataset: checks
      filters: *checked
      charts:
        - {title: Ranking of failures (AUC), kind: lines, width: 6, x: fiscal_year,
           series: checked, metric: AUC, where: measure = 'auc'}
        - {title: "Failures, observed / expected", kind: lines, width: 6, x: fiscal_year,
           series: checked, metric: Observed / expected, where: measure = 'observed_to_expected' and not value is null}
    - height: 50
      charts:
        - {title: Latest checks of the models, kind: table, width: 12, dataset: checks, filters: *checked,
           where: is_latest and not is_of_data, columns: [checked, check_name, fiscal_year, value, light],
           sort: [-gravity, checked, check_name], coloured: [light]}
    - height: 70
      charts:
        - {title: "The features behind each red and amber light, then the latest of the others", kind: table, width: 12,
           dataset: checks, search: true, where: "is_of_data and (is_latest or light in ('amber', 'red'))",
           columns: [feature, meaning, check_name, fiscal_year, value, light], coloured: [light],
           sort: [-gravity, -fiscal_year, -value]}

  Population:
    - height: 16
      charts:
        - {title: The risk of all scored companies, kind: sentences, width: 12, dataset: population,
           filters: &population [Population, Year], where: dimension = 'all', metrics: [Probability, Amounts]}
    - height: 44
      dataset: population
      charts:
        - {title: Average probability over all years, kind: lines, width: 6, filters: [Population], x: fiscal_year,
           series: population, metric: Average probability, where: dimension = 'all'}
        - {title: Debt at risk by sector, kind: bars, width: 6, filters: *population, x: group, series: currency,
           metric: Debt at risk, where: dimension = 'sector'}
    - height: 70
      charts:
        - {title: "Risk by region, sector, size and staff", kind: table, width: 12, dataset: population,
           filters: *population, where: dimension <> 'all', columns: [dimension, group], sort: [Order],
           metrics: [Filings, Average probability, Debt at risk, Share of debt, Staff at risk]}
