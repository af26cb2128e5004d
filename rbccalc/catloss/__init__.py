"""Catastrophe-model output, through a reinsurance tower, to the rows of a peril's page."""
