"""Plots. Each module loads Matplotlib, so it is imported only when something is drawn."""
