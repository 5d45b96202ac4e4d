"""Finding the table in a grid, by its words and its form. `parts.find_table` is the way in.

parts         splits a grid into titles, header, body, total and remarks
header        finds the header, and joins one of two rows
orientation   tells whether the agents are the columns or the rows
sections      reads headings such as `Debts` between the items
entitlements  reads the agents' entitlements from their headings or from a row
people        splits a long table by person, and trims the export of a form
can_pay       finds the row that says what each agent can pay
"""
