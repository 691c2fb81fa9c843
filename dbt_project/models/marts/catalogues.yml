models:
  - name: feature_catalogue
    description: One row for each name that a model or a formula may use.
    columns:
      - {name: name, description: The name.}
      - {name: origin, description: "For a feature: built_in, raw, published, extra or custom. For what only formulas use: amount or item."}
      - {name: description, description: "What it is, or its formula."}
      - {name: expected_sign, description: "1 if a higher value should be riskier, -1 if healthier, else 0."}
      - {name: internal_column, description: Its column in the internal views. This may change between releases.}
      - {name: inputs, description: "The amounts that a feature needs, separated by commas."}

  - name: model_catalogue
    description: One row for each version of each model.
    columns:
      - {name: model, description: The model's name.}
      - {name: model_version, description: "1, 2, ..."}
      - {name: is_active, description: Whether the views score with this version.}
      - {name: origin, description: "published, fitted or specification."}
      - {name: method, description: How the coefficients were estimated.}
      - {name: title, description: A line that says what the model is.}
      - {name: source, description: "The paper, by author and year."}
      - {name: population, description: The name of the rules that say which filings are in scope.}
      - {name: higher_is_riskier, description: The direction of the score.}
      - {name: created_at, description: When the version was stored.}
