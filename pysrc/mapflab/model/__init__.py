"""The vocabulary: grids, instances, plans and the validator. Imports nothing else of ours."""
