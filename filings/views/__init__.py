"""The pages of a filing. Each view is thin: the rules are in the modules above this package."""
