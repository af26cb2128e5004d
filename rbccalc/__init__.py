"""All of the arithmetic, in plain Python that never imports Django."""
