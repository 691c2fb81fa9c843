unit_tests:
  - name: a_zero_or_unknown_denominator_gives_no_ratio
    model: int_ratios
    config: &on_our_tables
      enabled: "{{ (var('finhealth_filings', none) is none and var('finhealth_parquet', none) is none) | as_bool }}"
    given:
      - input: ref('int_amounts')
        rows:
          - {filing_id: 1, equity: 25, total_assets: 100}
          - {filing_id: 2, equity: 25, total_assets: 0}
          - {filing_id: 3, equity: 25}
    expect:
      rows:
        - {filing_id: 1, raw_equity_ratio: 0.25}
        - {filing_id: 2, raw_equity_ratio: null}
        - {filing_id: 3, raw_equity_ratio: null}

  - name: each_failed_condition_is_a_reason
    model: int_populations
    config: *on_our_tables
    given:
      - input: ref('int_ratios')
        rows:
          - {filing_id: 1, has_amounts: true, currency: EUR, total_assets: 50000}
          - {filing_id: 2, has_amounts: true, currency: EUR, total_assets: 49999, legal_form: other}
          - {filing_id: 3, has_amounts: true, start_date: 2020-07-01, closing_date: 2020-12-31}
          - {filing_id: 4, has_amounts: true, currency: DKK, country: DK}
    expect:
      rows:
        - {filing_id: 1, nbb_exclusions: null}
        - {filing_id: 2, nbb_exclusions: "legal_form,too_small"}
        - {filing_id: 3, nbb_exclusions: period_length}
        - {filing_id: 4, nbb_exclusions: "country,currency"}

  - name: unknown_stays_so_and_abroad_takes_published_bounds
    model: int_winsorised
    config: *on_our_tables
    # A unit test can't see the YAML of a model.
    overrides: {macros: {winsorised_ratios: {equity_ratio: [-2, 2]}}}
    given:
      - input: ref('int_populations')
        rows:
          - {fiscal_year: 2020, raw_equity_ratio: -9, peer_country: BE}
          - {fiscal_year: 2020, raw_equity_ratio: 0.5}
          - {fiscal_year: 2020}
          - {fiscal_year: 2020, raw_equity_ratio: -9, peer_country: FR}
      - input: ref('nbb_bounds_by_year')
        rows: [{fiscal_year: 2020, equity_ratio_lower: -1, equity_ratio_upper: 1}]
    expect:
      rows:
        - {equity_ratio: -1}
        - {equity_ratio: 0.5}
        - {equity_ratio: null}
        - {equity_ratio: -2}
