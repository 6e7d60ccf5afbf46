import datetime as dt

from jrp_xl.model.offers import Offer, best_offer

TODAY = dt.date(2027, 3, 1)
ALDER, BIRCH = Offer("Alder", 5), Offer("Birch", 4)


def test_the_items_own_supplier_wins_then_the_preferred_and_then_the_cheapest():
    preferred = Offer("Cedar", 6, preference=1)
    assert best_offer([ALDER, BIRCH, preferred], TODAY, "Alder") == ALDER
    assert best_offer([ALDER, BIRCH, preferred], TODAY) == preferred
    assert best_offer([ALDER, BIRCH], TODAY) == BIRCH


def test_only_prices_in_force_count_and_a_later_one_replaces_an_earlier():
    raised = Offer("Birch", 7, valid_from=TODAY)
    assert best_offer([raised, ALDER, BIRCH], TODAY) == ALDER
    assert best_offer([raised, ALDER, BIRCH], TODAY - dt.timedelta(1)) == BIRCH
    assert best_offer([ALDER, BIRCH._replace(valid_to=TODAY - dt.timedelta(1))], TODAY) == ALDER
