"""Seeded synthetic instances: values alone (cultures), whole disputes, and knapsacks as disputes."""
