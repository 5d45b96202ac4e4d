"""Seeded synthetic instances: values alone (cultures), whole disputes, knapsacks and reductions."""
