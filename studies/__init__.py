"""Pages and stored runs for the underwriting and mortality studies."""
