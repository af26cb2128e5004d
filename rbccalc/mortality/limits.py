"""The largest run that is accepted. Anything larger is refused before it starts."""

# Cohorts x years x scenarios, summed over a job's simulations. A few minutes of one core, and
# about ten times that if every cohort expects over a hundred deaths a year.
MOST_DRAWS = 50_000_000_000
# After like rows are merged. It bounds memory.
MOST_COHORTS = 200_000
LARGEST_IN_FORCE_FILE = 100 * 1024 * 1024
MOST_POLICIES_IN_A_ROW = 10**9
LARGEST_FACE = 10**12
# Cells x years. A larger run is still made, but without its best-estimate file.
MOST_WORKING_ROWS = 200_000
