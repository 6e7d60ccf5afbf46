"""A sales history to a rate, its spread and a safety stock.

average     the plain average, for the steady plan; which items are new
periods     the history in whole weeks
oddities    promotions, lone spikes, and items that have stopped selling
evidence    how much a history vouches for
level       the rate weighted to recent weeks, and its past errors
seasons     a yearly pattern, where it beats the plain level
spread      the variance of demand over any number of days
forecasts   the demand that is expected from today on
rhythm      how often each item is ordered
fill_rate   a safety stock to a fill rate, and back
best_stock  the safety stock that earns most
expectation a case's rates and forecast, from its history and what the buyer typed
exposure    the days and the spread that a safety stock must see through
assessment  joins these into a supplier's outlook
"""
