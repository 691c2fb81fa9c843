models:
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
  - name: int_custom_features
    description: int_lykke with the user's own formulas.
  - name: int_model_inputs
    description: On Spark, the features that the built models read.
  - name: int_version_scores
    description: The columns of scores, for each version that is active or kept built.
  - name: int_built_parts
    description: The terms and clips that the score views were compiled with.
  - name: int_known_forms
    description: The populations and segment columns that a model may have.
  - name: int_further_amounts
    description: int_features with the amounts that only the other published models use.
  - name: int_further_populations
    description: int_further_amounts with the populations and segments of those models.
  - name: int_altman_and_soares
    description: int_further_populations with Altman's and the Portuguese variables.
  - name: int_ooghe
    description: int_altman_and_soares with the variables of Ooghe and his co-authors.
  - name: int_lykke
    description: int_ooghe with the Danish variables.
