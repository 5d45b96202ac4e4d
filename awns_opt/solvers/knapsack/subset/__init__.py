"""Exact searches for a subset of the columns of a matrix. They know nothing of items or agents.

The chosen columns must add up to at most `room` in every row. The first rows are the objective: the subset
should leave as much room as it can in the tightest of them.

- `state_dp`: a dynamic program over a list of subsets. It settles most knapsacks alone.
- `schedule`: rounds of rising effort for the others, with `presolve` before each.
- `table_dp`: a dynamic program over an array, for two rows. `subset_sum`: one over bits, for parallel rows.
- `refutations`: seeing without a search that no subset fits.
"""
