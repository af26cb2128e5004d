"""The optional capital worksheet as pages of the blank. Its arithmetic is in `rbccalc.capital`."""
