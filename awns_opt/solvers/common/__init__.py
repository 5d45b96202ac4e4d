"""What all methods share. Nothing here imports a method.

- `line`: the items in ratio order as whole numbers, and one plan on them.
- `integer_problem`, `constraints`: what is to be optimised, and under which limits.
- `search_state`: the best plan and the bound so far.
- `batch`, `ranking`: many plans in one array, and the best of them.
- `clock`, `native`: time limits and Ctrl-C.
"""
