"""The public functions: each chooses a method and replays its answer in exact arithmetic."""
