models:
  - name: company_standing
    description: "One row for each company, with or without accounts: what events and the register say, and the age of its accounts."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: standing, data_type: text, description: "{{ doc('finhealth_standing') }}"}
      - {name: standing_since, data_type: date, description: "{{ doc('finhealth_standing_since') }}"}
      - {name: standing_cause, data_type: text, description: "The event, or the situation in the register, that gives a standing other than active."}
      - {name: legal_situation, data_type: text, description: "From the company register."}
      - {name: registered_on, data_type: date, description: "The snapshot of the register that last described the company."}
      - {name: later_event_on, data_type: date, description: "The first failure, reorganisation, liquidation or merger after the as-of date. It does not count in the standing."}
      - {name: last_closing_date, data_type: date, description: "The closing date of the latest accounts that had closed by the as-of date."}
      - {name: accounts_age_months, data_type: integer, description: "{{ doc('finhealth_accounts_age_months') }}"}
      - {name: has_stale_accounts, data_type: boolean, description: "{{ doc('finhealth_has_stale_accounts') }}"}
      - {name: as_of, data_type: date, description: "The setting as_of, or today."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}
      - {name: later_closing_date, data_type: date, description: "The closing date of the latest accounts, if they closed after the as-of date. They do not count."}
