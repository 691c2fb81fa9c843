name: bank
profile: bank

flags:
  send_anonymous_usage_stats: false

vars:
  finhealth_filings: "{{ source('raw', 'jaarrekeningen') }}"
  # Our name, then theirs or any SQL. A column that already has our name needs no line.
  finhealth_filings_columns:
    company_id: ondernemingsnummer
    closing_date: einde_boekjaar
    start_date: begin_boekjaar
    total_assets: balanstotaal
    current_assets: vlottende_activa
    cash_at_bank: liquide_middelen
    equity: eigen_vermogen
    amounts_payable: schulden
    current_liabilities: korte_schulden
    operating_result: bedrijfsresultaat
    depreciation: afschrijvingen
    financial_charges: financiele_kosten
    net_income: winst
  finhealth_companies: "{{ ref('stg_companies') }}"
  finhealth_active_models: [nbb_2011, altman_z_prime]
