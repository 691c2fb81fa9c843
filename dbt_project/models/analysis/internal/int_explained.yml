# How the flagship's features are put to people.
#   reason: the reason that the feature belongs to
#   shown: the column whose value is shown for it
#   median, shown_median: their values for the median company of Vivet (2011), annex 3, in 2006
#   higher, lower: the words for a value above and below the reference
models:
  - name: int_explained
    description: The flagship's features for each filing that it scores.
    config:
      meta:
        wording:
          log_short_term_debt_ratio: {
            reason: short_term_debt, shown: short_term_debt_ratio, median: ln(0.43), shown_median: 0.38,
            higher: More short-term debt, lower: Less short-term debt}
          log_cash_to_current_assets: {
            reason: cash, shown: cash_to_current_assets, median: ln(0.27), shown_median: 0.22,
            higher: More cash, lower: Less cash}
          gross_operating_return: {
            reason: operating_return, shown: gross_operating_return, median: 0.11, shown_median: 0.11,
            higher: A higher operating return, lower: A lower operating return}
          interest_burden: {
            reason: interest, shown: interest_burden, median: 0.02, shown_median: 0.02,
            higher: More interest to pay, lower: Less interest to pay}
          log_age: {
            reason: age, shown: age, median: ln(12), shown_median: 12,
            higher: A greater age, lower: A younger age}
          is_small: &size {
            reason: size, shown: size_class, median: 0, shown_median: 2,
            higher: A larger size, lower: A smaller size}
          is_medium: {<<: *size, median: 1}
          distributes_profit: {
            reason: distribution, shown: distributes_profit, median: 0, shown_median: 0,
            higher: Distributing profit, lower: Distributing no profit}
          has_negative_cash_flow: {
            reason: cash_flow, shown: has_negative_cash_flow, median: 0, shown_median: 0,
            higher: A negative cash flow, lower: A positive cash flow}
