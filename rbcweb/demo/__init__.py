"""The demo's invented companies, people and filings, made through the product's own functions."""
