"""Filling pages from catastrophe-model output, through the reinsurance tower."""
