"""Instances, plans, the procedure and the problems: exact arithmetic, standard library only."""
