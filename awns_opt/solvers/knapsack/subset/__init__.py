"""Exact searches for a subset of the columns of a matrix. They know nothing of items or agents.

The chosen columns must add up to at most `room` in every row. The first rows are the objective: the subset
should leave as much room as it can in the tightest of them.

- `state_dp`: a dynamic program over a list of subsets. It settles most knapsacks alone.
- `schedule`: rounds of rising effort for the others, with `presolve` before each. One uses `lattice`.
- `table_dp`: a dynamic program over an array, for two rows. `split_rows`: rows past 64 bits.
- `beam`, `beam_pass`: a beam search for a sum that must end in a narrow `window`. `remainders` bounds it,
  `prospects` steers it, and `free_columns` finishes it from a table of `subset_sums`.
- `repairs`: what it costs a subset to come back within a row. `trail`: which columns it has.
- `refutations`: seeing without a search that no subset fits.
"""
