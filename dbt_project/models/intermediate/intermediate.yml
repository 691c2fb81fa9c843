models:
  - name: int_items
    description: Each current filing with its items, nil as 0 and unknown as NULL.
  - name: int_paper_rubrics
    description: Each filing's amounts, with today's rubrics read as those of the paper.
  - name: int_amounts
    description: The amounts that ratios are made of.
  - name: int_ratios
    description: int_amounts with the raw ratios.
  - name: int_populations
    description: int_ratios with the reasons why a filing is outside each population.
  - name: int_winsorised
    description: int_populations with the winsorised ratios, size class and age.
  - name: int_features
    description: int_winsorised with every feature. All models are scored from it.
  - name: int_model_versions
    description: Each version of each model, with its class cut-offs.
