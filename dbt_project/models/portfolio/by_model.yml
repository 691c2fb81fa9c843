# Each of these also has the columns of the view that it is named after, with their descriptions.
models:
  - name: watchlist_by_model
    description: "The same as watchlist, under each choice of model. Filter on chosen_model and chosen_version."
    config: &config
      contract: {enforced: false}
    columns: &columns
      - {name: chosen_model, data_type: text, description: "The one model that judges every filing, or the empty text for the models in use."}
      - {name: chosen_version, data_type: integer, description: "Its version, which is active or kept built. 0 for the models in use."}

  - name: portfolio_risk_by_model
    description: "The same as portfolio_risk, under each choice of model. Filter on chosen_model and chosen_version."
    config: *config
    columns: *columns

  - name: portfolio_summary_by_model
    description: "The same as portfolio_summary, under each choice of model. Filter on chosen_model and chosen_version."
    config: *config
    columns: *columns
