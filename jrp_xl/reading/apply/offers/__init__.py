"""Items that several suppliers offer.

default  the offer that stands for an item until the choice is made
tiers    further rows of an offer that are its price breaks
tables   every offer in force, read as if it were an item
views    the items on one supplier's terms
ranges   all that each supplier offers, as one case
sourced  each supplier's case, with the items that are best bought there
"""
