"""The brute force and the helpers that tests share. Tests import from here, never from each other."""
