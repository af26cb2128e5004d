"""Filings: their pages, imports, versions, review, packet and API."""
