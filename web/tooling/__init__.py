"""Build steps. `environment` and `serve` run before anything is installed, on the standard library alone."""
