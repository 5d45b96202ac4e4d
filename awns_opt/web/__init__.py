"""The page of `awns serve`. It has no mathematics and no reading of its own.

The server holds all state, in memory. The browser sends an action, and gets the page as it then is.

server, guard, app  listening on loopback; refusing strangers; the addresses
session, people     the case that is open, and what was read from it; who its two people are
actions             all that a person can do
edits, renaming     changing the table; `spellings` and `headings` offer such changes
turns, by_hand      entering values in turn; moving items
search              which results are wanted, and those that are in
worker, jobs        the process that solves, and what it runs
screens, templates  what each step shows
"""
