"""Items that several suppliers offer.

default  the offer that stands for an item until the choice is made
tables   every offer in force, read as if it were an item
views    the items on one supplier's terms
sourced  each supplier's case, with the items that are best bought there
"""
