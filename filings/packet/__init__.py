"""The PDF packet."""
