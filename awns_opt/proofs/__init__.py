"""Proofs that anyone can check.

- `checker.py` stands alone, and is all that a reader of a proof must trust.
- `writing.py` puts a proof together, and has the checker pass it.
- `search.py` finds the steps that refute one case.
- `multipliers.py` finds the multipliers for a step, from a linear relaxation.
- `numpy_rules.py` takes the steps that run over the whole line, faster than the checker does.
"""
