models:
  - name: company_details
    description: "One row for each company, with or without accounts: who it is, and what it does."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: legal_form, data_type: text, description: "public_limited, private_limited, cooperative, association or other."}
      - {name: founded_on, data_type: date, description: "The date of formation."}
      - {name: nace, data_type: text, description: "The NACE code of the main activity, as digits."}
      - {name: nace_version, data_type: text, description: "1.1, 2 or 2.1."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: postal_code, data_type: text, description: "Of the registered office."}
      - {name: region, data_type: text, description: "Brussels, Flanders or Wallonia, for a Belgian company whose postal code has the Belgian form."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}
