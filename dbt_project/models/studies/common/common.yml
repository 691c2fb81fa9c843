# models/studies/README.md explains the meta.
models:
  - name: int_features
    description: Adds the user's extra columns to Vivet's variables.
    config: {meta: {populations: [all]}}
  - name: int_common
    description: Adds to the ratios the further inputs and the populations that all studies but Vivet's share.
    config: {meta: {populations: [any_accounts, companies]}}
