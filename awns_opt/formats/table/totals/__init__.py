"""Keeping a sheet's own sums from being read as items. `item_rows.find_items` is the way in.

item_rows  takes the headings, subtotals and total out of the body
sums       finds the rows that add up others, by arithmetic alone
chance     judges whether such a row is meant as a sum, or is a coincidence
check      holds the total against the items
"""
