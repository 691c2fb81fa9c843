models:
  - name: feature_catalogue
    description: One row for each name that a model or a formula may use.
    columns:
      - {name: name, data_type: text, description: The name.}
      - {name: origin, data_type: text, description: "For a feature: built_in, raw, published, extra or custom. For what only formulas use: amount or item."}
      - {name: description, data_type: text, description: "What it is, or its formula."}
      - {name: expected_sign, data_type: integer, description: "1 if a higher value should be riskier, -1 if healthier, else 0."}
      - {name: internal_column, data_type: text, description: Its column in the internal views. This may change between releases.}
      - {name: inputs, data_type: text, description: "The amounts that a feature needs, separated by commas."}
      - {name: label, data_type: text, description: "The words that a user gave to their own feature, for reasons and reports."}
      - {name: unit, data_type: text, description: "How a user wants its values shown: number, percent, amount, days, years or flag."}
