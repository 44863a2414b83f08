"""Speed, measured side by side with other solvers. Each `bench_NAME.py` has a `run(bench)`."""
