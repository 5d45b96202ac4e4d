"""What the rows of items say, once it is known which rows and columns to read.

names       the names of the items and of the agents
amounts     values, prices and costs
terms       debts, cash and assignments
estate      the terms of `restate`
suspicions  warnings about a table that reads well, but may mean something else
"""
