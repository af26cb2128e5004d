"""The administrator's pages. None of them shows anything from a filing."""
