"""Tables as people type them. `read` takes one through these packages, in this order:

cells     text as a grid of cells, and the numbers and units in a cell
layout    which rows are titles, the header, the body and remarks, and which way the table runs
columns   which column holds the names, each agent's values, the prices, and so on
totals    which rows of the body are no items, but headings or sums of other rows
content   the names, amounts and terms of the rows that remain

All of them share `vocabulary` (the words that tables use), `hints` (what the user's options say) and
`omissions` (the record of what was not read). What a stage cannot know is an open point, with `choices`.
For the web page, an `outline` records what each row and column was taken for.
"""
