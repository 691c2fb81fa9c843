models:
  - name: overrides
    description: "One row for each override of a class that was ever made."
    config: {meta: {readers_of: company_health}}
    columns:
      - {name: override_id, data_type: bigint, description: "Numbers the overrides in order."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: override_class, data_type: integer, description: "The analyst's class. NULL in a row that only ends the override before."}
      - {name: model, data_type: text, description: "The model whose classes are meant."}
      - {name: model_version, data_type: integer, description: "Its version."}
      - {name: model_class, data_type: integer, description: "The class that the model gave when the override was made."}
      - {name: health_class, data_type: integer, description: "The class that the models in use give now."}
      - {name: reason, data_type: text, description: "Why."}
      - {name: author, data_type: text, description: "Who decided it."}
      - {name: ends_on, data_type: date, description: "The last day on which it holds."}
      - {name: state, data_type: text, description: "holds, replaced, ended, beaten_by_standing (the company is not active) or other_model (another model now gives the class)."}
      - {name: needs_review, data_type: boolean, description: "Whether new accounts have arrived since, or another model gives the class. Never for one that was replaced or has ended."}
      - {name: recorded_at, data_type: timestamptz, description: "When it was recorded."}
      - {name: recorded_by, data_type: text, description: "The database user who did it."}
