"""The words that all methods share: the line of items, a task on it, and the record of a solve."""
