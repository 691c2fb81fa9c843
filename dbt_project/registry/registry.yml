# Seeds only in a user's own project. Elsewhere the command installs these files into its tables.
seeds:
  - name: published_model_versions
    description: The published models.
    config: &unless_exported
      enabled: >-
        {{ (var('finhealth_filings', none) is not none and not var('finhealth_parquet', none)
        and var('finhealth_exported_seeds', false) | string | lower not in ('true', 'yes', '1')
        and not var('finhealth_coefficients', none)) | as_bool }}
  - name: published_coefficients
    description: Their terms.
    config: *unless_exported
  - name: published_model_classes
    description: Their classes.
    config: *unless_exported
  - name: paper_benchmarks
    description: The published tables of Vivet (2011).
    config:
      enabled: >-
        {{ (var('finhealth_filings', none) is not none or var('finhealth_parquet', none) is not none) | as_bool }}
