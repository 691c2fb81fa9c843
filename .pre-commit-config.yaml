# The linters of .ci/run. They come from .venv, so pre-commit downloads nothing. CONTRIBUTING.md says how to make it.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, markdown]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^finhealth_db/.*\.py$
        pass_filenames: false
      - id: lint-imports
        name: layers of the Python package
        entry: .venv/bin/lint-imports
        language: system
        files: ^(finhealth_db/.*\.py|pyproject\.toml)$
        pass_filenames: false
      - id: sqlfluff
        name: sqlfluff
        entry: .venv/bin/sqlfluff lint
        language: system
        files: ^(sql|dbt_project/(models|tests)|examples)/.*\.sql$
      - id: lint-jinja
        name: Jinja of the dbt project
        entry: .venv/bin/python scripts/lint_jinja.py
        language: system
        files: ^dbt_project/.*\.sql$
        pass_filenames: false
