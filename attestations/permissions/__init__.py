"""Permission to use an own catastrophe model."""
