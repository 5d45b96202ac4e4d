"""Checking the arguments of an instance, in every shape that users give them."""
