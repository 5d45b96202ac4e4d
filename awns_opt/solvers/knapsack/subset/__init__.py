"""Choosing a subset of the columns of a matrix."""
