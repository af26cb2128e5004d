"""Showing a filing's pages as forms, and saving them."""
