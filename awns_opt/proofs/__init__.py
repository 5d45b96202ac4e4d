"""Proofs that anyone can check. `checker.py` stands alone; the rest writes steps for it."""
