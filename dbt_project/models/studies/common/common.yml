# models/studies/README.md explains the meta.
models:
  - name: int_features
    description: Adds the user's further inputs and extra columns to the first study.
    config: {meta: {populations: [all]}}
  - name: int_common
    description: Adds the amounts and populations that the later studies share.
    config: {meta: {populations: [any_accounts, companies]}}
