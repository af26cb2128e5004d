"""From uploaded model output to filled cells: read, ask, compute, fill."""
