"""Solvers. They take whole numbers and return a choice of items, a bound and what is proved."""
