"""The `transient` sheet."""
