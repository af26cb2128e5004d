"""The site at the size of the whole US market."""
