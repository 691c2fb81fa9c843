unit_tests:
  - name: an_absent_rubric_is_nil_only_in_a_whole_filing
    model: int_items
    config: &on_our_tables
      enabled: "{{ (var('finhealth_filings', none) is none and var('finhealth_parquet', none) is none) | as_bool }}"
    # A unit test can't see the YAML of a model.
    overrides:
      macros:
        declared_items: {depreciation: {blank: zero}, write_downs: {blank: minor}, revenue: {blank: unstated}}
    given:
      - input: ref('int_formats')
        rows: [{filing_id: 1, fiscal_year: 2020}, {filing_id: 2, fiscal_year: 2020}, {filing_id: 3, fiscal_year: 2020}]
      - input: ref('stg_statements')
        rows: [{filing_id: 1, filing_year: 2020, is_complete: true}, {filing_id: 2, filing_year: 2020, is_complete: false}]
    expect:
      rows:
        - {filing_id: 1, has_amounts: true, depreciation: 0, write_downs: 0, revenue: null}
        - {filing_id: 2, has_amounts: true, depreciation: null, write_downs: 0, revenue: null}
        - {filing_id: 3, has_amounts: false, depreciation: null, write_downs: 0, revenue: null}

  - name: non_recurring_items_cancel_exactly
    model: int_paper_rubrics
    config: *on_our_tables
    given:
      - input: ref('int_items')
        rows:
          - {operating_result: 1000, non_recurring_operating_income: 300, non_recurring_operating_charges: 50}
          - {operating_result: 0.1, non_recurring_operating_income: 0.3, non_recurring_operating_charges: 0.2}
    expect:
      rows: [{recurring_result: 750}, {recurring_result: 0}]

  - name: age_is_rounded_up_and_12_if_unknown
    model: int_amounts
    config: *on_our_tables
    given:
      - input: ref('int_paper_rubrics')
        rows:
          - {company_id: a, closing_date: 2020-12-31}
          - {company_id: b, closing_date: 2020-12-31}
          - {company_id: c, closing_date: 2020-12-31}
      - input: ref('int_companies')
        rows: [{company_id: a, founded_on: 2015-12-31}, {company_id: b, founded_on: 2015-12-30}]
    expect:
      rows: [{company_id: a, age: 5}, {company_id: b, age: 6}, {company_id: c, age: 12}]
