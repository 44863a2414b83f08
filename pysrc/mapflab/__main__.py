"""`python -m mapflab` is the command."""

from mapflab.cli import main

raise SystemExit(main())
