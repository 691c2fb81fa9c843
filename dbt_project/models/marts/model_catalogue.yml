models:
  - name: model_catalogue
    description: One row for each version of each model.
    columns:
      - {name: model, data_type: text, description: The model's name.}
      - {name: model_version, data_type: integer, description: "1, 2, ..."}
      - {name: is_active, data_type: boolean, description: Whether the views score with this version.}
      - {name: origin, data_type: text, description: "published, fitted or specification."}
      - {name: method, data_type: text, description: How the coefficients were estimated.}
      - {name: title, data_type: text, description: A line that says what the model is.}
      - {name: source, data_type: text, description: "The paper, by author and year."}
      - {name: population, data_type: text, description: The name of the rules that say which filings are in scope.}
      - {name: higher_is_riskier, data_type: boolean, description: The direction of the score.}
      - {name: created_at, data_type: timestamptz, description: When the version was stored.}
