"""The HTTP API. It goes through the same functions and rights as the pages."""
