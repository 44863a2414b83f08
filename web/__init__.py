"""The site: its Python worker and the steps that build it."""
