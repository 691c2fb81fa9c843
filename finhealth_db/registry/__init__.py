"""The model registry and the features that users define. The rules are in sql/install."""
