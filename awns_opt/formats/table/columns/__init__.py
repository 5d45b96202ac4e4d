"""Deciding what each column holds. `roles.find_columns` is the way in.

column    one column, and the set of those that are read
roles     picks the columns of names, values, prices, costs and terms
agents    picks the columns of values
evidence  refuses those that, by their numbers, are ranks, an allocation or a range
words     tells columns of owners, currencies and categories by their cells
kinds     reads the columns of words that mark debts, cash and assignments
marks     knows the marks of separate property, tax, groups, forced sales and parts
unread    refuses or reports the columns that are left over
"""
