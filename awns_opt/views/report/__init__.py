"""The pages for the two parties: the report (`page.py`) and the agreement. They load Jinja.

ledger      the money of a plan, rounded so that it adds up
outcome     who gets what, and how that looks to each
sales       why each item was sold
tables      tables that fit the page
wording     figures and names as clients read them
templates   filling a page, with every name as text
"""
