# models/studies/README.md explains the meta.
models:
  - name: int_ratios
    description: Adds the 25 ratios, before winsorisation, to the amounts. Every study starts here.
    config:
      meta:
        segments: [sector, format, legal_form, size_class]
        # The features below that this view has already, besides each raw_NAME.
        features: [size_class, age, is_young, has_overdue_tax]
  - name: int_populations
    description: Adds the reasons why a filing is outside the population nbb.
  - name: int_winsorised
    description: Adds the winsorised ratios.
  - name: nbb_percentiles
    description: Each year's own percentiles, however few its filings.
  - name: nbb_bounds
    description: The bounds of each ratio in each year from 1900 to 2100.
  - name: nbb_bounds_by_year
    description: nbb_bounds with one row for each year.
  - name: int_vivet_2011
    description: Adds the logs and dummies of Vivet (2011).
    config:
      meta:
        populations: [nbb]
        segments: [age_class]
        stand_ins: [age_assumed, distribution_assumed, interest_assumed]
        reasons:
          short_term_debt:
            label: Short-term debt / assets
            unit: percent
            features: {short_term_debt_ratio: 0.38, log_short_term_debt_ratio: ln(0.43)}
            higher: More short-term debt
            lower: Less short-term debt
          cash:
            label: Cash / current assets
            unit: percent
            features: {cash_to_current_assets: 0.22, log_cash_to_current_assets: ln(0.27)}
            higher: More cash
            lower: Less cash
          operating_return:
            label: Gross operating return
            unit: percent
            features: {gross_operating_return: 0.11}
            higher: A higher operating return
            lower: A lower operating return
          interest:
            label: Interest / assets
            unit: percent
            features: {interest_burden: 0.02}
            higher: More interest to pay
            lower: Less interest to pay
          age:
            label: Age
            unit: years
            features: {age: 12, log_age: ln(12), age_class: 3, is_young: [1, 5], is_established: [6, 10], is_mature: 1}
            higher: A greater age
            lower: A younger age
          size:
            label: Size
            unit: size
            features: {size_class: 2, is_small: [1, 1], is_medium: [2, 2], is_large: [3, 3]}
            higher: A larger size
            lower: A smaller size
          distribution:
            label: Distributes profit
            unit: flag
            features: {distributes_profit: 0}
            higher: Distributing profit
            lower: Distributing no profit
          cash_flow:
            label: Negative cash flow
            unit: flag
            features: {has_negative_cash_flow: 0}
            higher: A negative cash flow
            lower: A positive cash flow
          equity_ratio: {label: Equity / assets, unit: percent, features: {equity_ratio: 0.32}}
          self_financing: {label: Retained earnings / assets, unit: percent, features: {self_financing: 0.12}}
          debt_ratio: {label: Debt / assets, unit: percent, features: {debt_ratio: 0.67, log_debt_ratio: ln(0.72)}}
          long_term_debt_ratio: {label: Long-term debt / assets, unit: percent, features: {long_term_debt_ratio: 0.11}}
          financial_debt_ratio: {label: Financial debt / assets, unit: percent, features: {financial_debt_ratio: 0.19}}
          bank_debt_ratio: {label: Bank debt / assets, unit: percent, features: {bank_debt_ratio: 0.13}}
          bank_share_of_debt: {label: Bank debt / debt, unit: percent, features: {bank_share_of_debt: 0.23}}
          bank_share_of_short_term_debt:
            {label: Bank share of short-term debt, unit: percent, features: {bank_share_of_short_term_debt: 0}}
          cash_flow_to_debt: {label: Cash flow / debt, unit: percent, features: {cash_flow_to_debt: 0.15}}
          cash_flow_to_short_term_debt:
            {label: Cash flow / short-term debt, unit: percent, features: {cash_flow_to_short_term_debt: 0.27}}
          cash_flow_to_assets: {label: Cash flow / assets, unit: percent, features: {cash_flow_to_assets: 0.09}}
          current_ratio:
            {label: Current ratio, unit: number, features: {current_ratio: 1.28, log_current_ratio: ln(1.33)}}
          quick_ratio: {label: Quick ratio, unit: number, features: {quick_ratio: 1, log_quick_ratio: ln(1.05)}}
          net_cash_to_assets: {label: Net cash / assets, unit: percent, features: {net_cash_to_assets: 0.06}}
          cash_to_assets:
            {label: Cash / assets, unit: percent, features: {cash_to_assets: 0.08, log_cash_to_assets: ln(0.13)}}
          overdue_tax_ratio:
            {label: Overdue taxes and social security / assets, unit: percent, features: {overdue_tax_ratio: 0}}
          gross_return_on_assets: {label: EBITDA / assets, unit: percent, features: {gross_return_on_assets: 0.13}}
          net_return_on_assets: {label: EBIT / assets, unit: percent, features: {net_return_on_assets: 0.06}}
          net_operating_return: {label: Net operating return, unit: percent, features: {net_operating_return: 0.05}}
          net_profit_to_assets: {label: Profit / assets, unit: percent, features: {net_profit_to_assets: 0.02}}
          value_added_to_assets: {label: Value added / assets, unit: percent, features: {value_added_to_assets: 0.22}}
          log_total_assets:
            {label: Total assets, unit: amount, features: {total_assets: 380000, log_total_assets: ln(380000)}}
          has_negative_equity:
            label: Negative equity
            unit: flag
            features: {has_negative_equity: 0}
            higher: Negative equity
            lower: Positive equity
          has_net_loss:
            label: Loss for the year
            unit: flag
            features: {has_net_loss: 0}
            higher: Making a loss
            lower: Making no loss
          has_overdue_tax:
            label: Overdue taxes or social security
            unit: flag
            features: {has_overdue_tax: 0}
            higher: Having overdue taxes
            lower: Having no overdue taxes
          has_bank_debt:
            {label: Owes a bank, unit: flag, features: {has_bank_debt: 1}, higher: Owing a bank, lower: Owing no bank}
          pays_dividend:
            label: Pays a dividend
            unit: flag
            features: {pays_dividend: 0}
            higher: Paying a dividend
            lower: Paying no dividend
          equity_below_half_capital:
            label: Equity below half the capital
            unit: flag
            features: {equity_below_half_capital: 0}
            higher: Having lost half the capital
            lower: Keeping half the capital
          equity_below_quarter_capital:
            label: Equity below a quarter of the capital
            unit: flag
            features: {equity_below_quarter_capital: 0}
            higher: Having lost three quarters of the capital
            lower: Keeping a quarter of the capital
          is_small_format:
            label: Abbreviated or micro format
            unit: flag
            features: {is_small_format: 1}
            higher: Filing in a small format
            lower: Filing in the full format
    columns: &columns
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - name: equity_ratio
        data_type: float8
        description: "{{ doc('finhealth_equity_ratio') }} Winsorised."
        config: {meta: {inputs: [equity, total_assets], sign: -1, bounds: [-1.25, 0.99]}}
      - name: self_financing
        data_type: float8
        description: "{{ doc('finhealth_self_financing') }} Winsorised."
        config: {meta: {inputs: [retained_earnings, total_assets], sign: -1, bounds: [-2.00, 0.90]}}
      - name: debt_ratio
        data_type: float8
        description: "{{ doc('finhealth_debt_ratio') }} Winsorised."
        config: {meta: {inputs: [long_term_debt, current_liabilities, total_assets], sign: 1, bounds: [0.01, 2.22]}}
      - name: short_term_debt_ratio
        data_type: float8
        description: "{{ doc('finhealth_short_term_debt_ratio') }} Winsorised."
        config: {meta: {inputs: [current_liabilities, total_assets], sign: 1, bounds: [0.00, 1.80]}}
      - name: long_term_debt_ratio
        data_type: float8
        description: "{{ doc('finhealth_long_term_debt_ratio') }} Winsorised."
        config: {meta: {inputs: [long_term_debt, total_assets], sign: 1, bounds: [0.00, 1.05]}}
      - name: financial_debt_ratio
        data_type: float8
        description: "{{ doc('finhealth_financial_debt_ratio') }} Winsorised."
        config: {meta: {inputs: [financial_debt, total_assets], sign: 1, bounds: [0.00, 1.09]}}
      - name: bank_debt_ratio
        data_type: float8
        description: "{{ doc('finhealth_bank_debt_ratio') }} Winsorised."
        config: {meta: {inputs: [bank_debt, total_assets], sign: 1, bounds: [0.00, 0.98]}}
      - name: bank_share_of_debt
        data_type: float8
        description: "{{ doc('finhealth_bank_share_of_debt') }} Winsorised."
        config: {meta: {inputs: [bank_debt, long_term_debt, current_liabilities], sign: 1, bounds: [0.00, 0.98]}}
      - name: bank_share_of_short_term_debt
        data_type: float8
        description: "{{ doc('finhealth_bank_share_of_short_term_debt') }} Winsorised."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], sign: 1, bounds: [0.00, 0.79]}}
      - name: interest_burden
        data_type: float8
        description: "{{ doc('finhealth_interest_burden') }} Winsorised."
        config: {meta: {inputs: [interest, total_assets], assumes: [interest_assumed], sign: 1, bounds: [0.00, 0.12]}}
      - name: cash_flow_to_debt
        data_type: float8
        description: "{{ doc('finhealth_cash_flow_to_debt') }} Winsorised."
        config: {meta: {inputs: [net_income, depreciation, total_liabilities], sign: -1, bounds: [-0.74, 7.53]}}
      - name: cash_flow_to_short_term_debt
        data_type: float8
        description: "{{ doc('finhealth_cash_flow_to_short_term_debt') }} Winsorised."
        config: {meta: {inputs: [net_income, depreciation, current_liabilities], sign: -1, bounds: [-1.42, 14.07]}}
      - name: cash_flow_to_assets
        data_type: float8
        description: "{{ doc('finhealth_cash_flow_to_assets') }} Winsorised."
        config: {meta: {inputs: [net_income, depreciation, total_assets], sign: -1, bounds: [-0.37, 0.59]}}
      - name: current_ratio
        data_type: float8
        description: "{{ doc('finhealth_current_ratio') }} Winsorised."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1, bounds: [0.01, 96.91]}}
      - name: quick_ratio
        data_type: float8
        description: "{{ doc('finhealth_quick_ratio') }} Winsorised."
        config: {meta: {inputs: [receivables, cash_at_bank, current_liabilities], sign: -1, bounds: [0.00, 111.14]}}
      - name: net_cash_to_assets
        data_type: float8
        description: "{{ doc('finhealth_net_cash_to_assets') }} Winsorised."
        config:
          meta:
            inputs: [cash_at_bank, short_term_financial_debt, total_assets]
            sign: -1
            bounds: [-0.54, 0.91]
      - name: cash_to_assets
        data_type: float8
        description: "{{ doc('finhealth_cash_to_assets') }} Winsorised."
        config: {meta: {inputs: [cash_at_bank, total_assets], sign: -1, bounds: [0.00, 0.91]}}
      - name: cash_to_current_assets
        data_type: float8
        description: "{{ doc('finhealth_cash_to_current_assets') }} Winsorised."
        config: {meta: {inputs: [cash_at_bank, current_assets], sign: -1, bounds: [0.00, 1.00]}}
      - name: overdue_tax_ratio
        data_type: float8
        description: "{{ doc('finhealth_overdue_tax_ratio') }} Winsorised."
        config: {meta: {inputs: [overdue_debt, total_assets], sign: 1, bounds: [0.00, 0.09]}}
      - name: gross_return_on_assets
        data_type: float8
        description: "{{ doc('finhealth_gross_return_on_assets') }} Winsorised."
        config: {meta: {inputs: [ebitda, total_assets], sign: -1, bounds: [-0.32, 0.74]}}
      - name: net_return_on_assets
        data_type: float8
        description: "{{ doc('finhealth_net_return_on_assets') }} Winsorised."
        config: {meta: {inputs: [ebit, total_assets], sign: -1, bounds: [-0.43, 0.65]}}
      - name: gross_operating_return
        data_type: float8
        description: "{{ doc('finhealth_gross_operating_return') }} Winsorised."
        config: {meta: {inputs: [operating_result, depreciation, total_assets], sign: -1, bounds: [-0.33, 0.66]}}
      - name: net_operating_return
        data_type: float8
        description: "{{ doc('finhealth_net_operating_return') }} Winsorised."
        config: {meta: {inputs: [operating_result, total_assets], sign: -1, bounds: [-0.43, 0.58]}}
      - name: net_profit_to_assets
        data_type: float8
        description: "{{ doc('finhealth_net_profit_to_assets') }} Winsorised."
        config: {meta: {inputs: [net_income, total_assets], sign: -1, bounds: [-0.48, 0.49]}}
      - name: value_added_to_assets
        data_type: float8
        description: "{{ doc('finhealth_value_added_to_assets') }} Winsorised."
        config: {meta: {inputs: [value_added, total_assets], sign: 0, bounds: [-0.17, 1.72]}}
      - name: log_debt_ratio
        data_type: float8
        description: ln(debt_ratio + 0.05), where a negative ratio counts as 0. LOGDEBT1.
        config: {meta: {inputs: [long_term_debt, current_liabilities, total_assets], sign: 1}}
      - name: log_short_term_debt_ratio
        data_type: float8
        description: ln(short_term_debt_ratio + 0.05), where a negative ratio counts as 0. LOGDEBT2.
        config: {meta: {inputs: [current_liabilities, total_assets], sign: 1}}
      - name: log_current_ratio
        data_type: float8
        description: ln(current_ratio + 0.05), where a negative ratio counts as 0. LOGLIQ1.
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}
      - name: log_quick_ratio
        data_type: float8
        description: ln(quick_ratio + 0.05), where a negative ratio counts as 0. LOGLIQ2.
        config: {meta: {inputs: [receivables, cash_at_bank, current_liabilities], sign: -1}}
      - name: log_cash_to_assets
        data_type: float8
        description: ln(cash_to_assets + 0.05), where a negative ratio counts as 0. LOGLIQ4.
        config: {meta: {inputs: [cash_at_bank, total_assets], sign: -1}}
      - name: log_cash_to_current_assets
        data_type: float8
        description: ln(cash_to_current_assets + 0.05), where a negative ratio counts as 0. LOGLIQ5.
        config: {meta: {inputs: [cash_at_bank, current_assets], sign: -1}}
      - name: has_negative_cash_flow
        data_type: integer
        description: 1 if cash flow is below zero. CASHNEG.
        config: {meta: {inputs: [net_income, depreciation], sign: 1}}
      - name: has_negative_equity
        data_type: integer
        description: 1 if equity (10/15) is below zero. EQNEG.
        config: {meta: {inputs: [equity], sign: 1}}
      - name: has_net_loss
        data_type: integer
        description: 1 if the year ended in a loss (9904). RNEG.
        config: {meta: {inputs: [net_income], sign: 1}}
      - name: has_overdue_tax
        data_type: integer
        description: 1 if taxes or social security are overdue (9072 + 9076). OVERPOS.
        config: {meta: {inputs: [overdue_debt], sign: 1}}
      - name: has_bank_debt
        data_type: integer
        description: 1 if the company owes a bank (172/3 + 173 + 430/8). CREDPOS.
        config: {meta: {inputs: [short_term_bank_debt], sign: 1}}
      - name: distributes_profit
        data_type: integer
        description: 1 if profit is distributed (694/6 or 694/7). DISTRIB.
        config: {meta: {assumes: [distribution_assumed], sign: -1}}
      - name: pays_dividend
        data_type: integer
        description: 1 if a dividend is paid (694). REMCAP.
        config: {meta: {inputs: [dividends], sign: -1}}
      - name: equity_below_half_capital
        data_type: integer
        description: 1 if equity is below half the capital (100). NULL for a company without capital. ALARM1.
        config: {meta: {inputs: [equity, capital], if_unknown: capital_assumed, sign: 1}}
      - name: equity_below_quarter_capital
        data_type: integer
        description: 1 if equity is below a quarter of the capital. NULL for a company without capital. ALARM2.
        config: {meta: {inputs: [equity, capital], sign: 1}}
      - name: log_total_assets
        data_type: float8
        description: ln(total assets). LOGSIZE.
        config: {meta: {inputs: [total_assets], sign: -1}}
      - name: is_small_format
        data_type: integer
        description: 1 for the abbreviated and micro formats. FORMAT.
        config: {meta: {sign: 1}}
      - name: size_class
        data_type: integer
        description: 1 below 250,000 euros of assets, 2 below 5 million, else 3. NULL in another currency. SIZECLASS.
        config: {meta: {inputs: [total_assets], sign: -1}}
      - name: is_small
        data_type: integer
        description: 1 in size class 1. SIZE1.
        config: {meta: {inputs: [total_assets], sign: 1}}
      - name: is_medium
        data_type: integer
        description: 1 in size class 2. SIZE2.
        config: {meta: {inputs: [total_assets], sign: 0}}
      - name: is_large
        data_type: integer
        description: 1 in size class 3. SIZE3.
        config: {meta: {inputs: [total_assets], sign: -1}}
      - name: age
        data_type: integer
        description: Years from formation to the closing date, rounded up. 12 if the formation date is unknown. AGE.
        config: {meta: {assumes: [age_assumed], sign: -1}}
      - name: log_age
        data_type: float8
        description: ln(age). LOGAGE.
        config: {meta: {assumes: [age_assumed], sign: -1}}
      - name: age_class
        data_type: integer
        description: 1 up to 5 years of age, 2 up to 10, else 3. AGECLASS.
        config: {meta: {assumes: [age_assumed], sign: -1}}
      - name: is_young
        data_type: integer
        description: 1 in age class 1. AGE1.
        config: {meta: {assumes: [age_assumed], sign: 1}}
      - name: is_established
        data_type: integer
        description: 1 in age class 2. AGE2.
        config: {meta: {assumes: [age_assumed], sign: 0}}
      - name: is_mature
        data_type: integer
        description: 1 in age class 3. AGE3.
        config: {meta: {assumes: [age_assumed], sign: -1}}

  # The public view in marts shows the same columns, and then the user's own.
  - name: features
    description: >-
      One row for each current filing, with what models are made of: the ratios clipped to their year's
      bounds, their logs, dummies, size and age, each numeric extra column as extra_NAME, and the user's own formulas.
    config: {meta: {lists_features: true}}
    columns: *columns
