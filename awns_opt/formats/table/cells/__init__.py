"""Cells and what is written in them, with no regard to their part in a table.

grid      cells, lists of cells and grids, and the limits on their size
text      CSV, TSV or text lined up with spaces, as a grid
spelling  numbers as people write them, such as `1.200,50 €`
units     the currencies, percent signs and scales of a column
shapes    the index that finds the few unusual cells of a long column
"""
