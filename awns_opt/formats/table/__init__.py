"""Tables as people type them. Text or a workbook becomes a grid, and the grid becomes valuations."""
