"""Each study's stored result as pages. Nothing here calculates a factor."""
