"""Staggered plans: every order of a repeating pattern keeps the limits and the minimum order.

search       the steps in order: bound, trials, the unstaggered plan, enumeration
layouts      the problem as order lines, and the best T for given multiples and offsets
bound        what no plan can beat, from the average order
trials       many quick layouts, each made by `packing` and perhaps improved by `polish`
enumeration  every k and offset, for a few items
no_plan      what to say when there is none
saving       figures for reports
"""
