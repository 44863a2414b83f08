"""A regular package, since pymapf installs a `tests` package that would otherwise hide this one."""
