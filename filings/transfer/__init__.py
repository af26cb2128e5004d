"""Importing and exporting a filing, and starting from last year's."""
