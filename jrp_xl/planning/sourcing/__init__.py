"""Which supplier each item is bought from.

market    every supplier's offers, side by side
curves    a quick estimate of a supplier's yearly cost for any set of its offers
search    moves of items between suppliers, by that estimate
proof     the plans' own costs, and the trial of every choice where there are few
choice    the choice, and what is said of it
stopgaps  what a quicker supplier brings while the chosen one cannot deliver
"""
