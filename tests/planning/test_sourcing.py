"""The choice of suppliers: against enumeration, and as a buyer meets it."""

import json

import numpy as np
import pytest

from benchmarks.offer_instances import random_instance, suppliers_chosen
from jrp_xl import JrpError, solve, udfs
from jrp_xl.model.terms import Terms
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.sourcing import proof
from jrp_xl.planning.sourcing.curves import Curves
from jrp_xl.reading.reader import read
from tests.enumeration import build, random_spec_with_rules
from tests.memory_host import MemoryHost
from tests.samples import cells, checks, read_book, refusal, remarks, run, save_csv, save_workbook
from tests.stock_samples import COSTS, OPTIONS

ITEMS = "Item,Daily usage,On hand|BELT,4,20|SEAL,0.2,0"
HEADER = "Item,Supplier,Unit cost,MOQ,Lead time"
SEALS = "|SEAL,Bulk,4.9,5000,4|SEAL,Nearby,5,,4"
OFFERS = f"{HEADER}|BELT,Farland,9.8,,90|BELT,Nearby,10,,4{SEALS}"
# Farland is now so cheap that it is worth waiting for.
CHEAP = OFFERS.replace("9.8", "7")
SETTINGS = "Major cost,100|Minor cost,5|Holding rate,25%|Today,2027-03-01"


def bought(inputs):
    return {name: case.supplier for case in inputs.cases for name in case.problem.names}


def chosen(offers=OFFERS, items=ITEMS, *, for_orders=False, **more):
    sheets = {name: more.pop(name) for name in list(more) if name[0].isupper()}
    sheets = {name.replace("_", " "): rows for name, rows in sheets.items()}
    return read_book({"Items": items, "Offers": offers, **sheets}, for_orders=for_orders, **more)


def todays(book):
    return {
        (one.case.supplier, one.case.problem.names[item]): quantity
        for one in book.suppliers
        if one.orders.due
        for item, quantity in zip(*one.orders.due.lines[:2], strict=True)
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_choice_is_that_of_enumeration_and_so_are_its_figures(seed):
    instance = random_instance(4, 4, 1000 + seed)
    totals, inputs = instance.totals(), read(instance.sources())
    ours, least = suppliers_chosen(inputs), min(totals.values())
    assert inputs.choice.is_proved
    assert totals[ours] == pytest.approx(least, rel=1e-9)
    assert inputs.choice.cost == pytest.approx(least, rel=1e-6)
    for case in inputs.cases:
        for name, offer in zip(case.problem.names, case.next_offers, strict=True):
            item = int(name[1:])
            others = [
                total
                for choice, total in totals.items()
                if [at for at in range(4) if choice[at] != ours[at]] == [item]
            ]
            assert (offer.extra if offer else np.inf) == pytest.approx(min(others) - least, abs=0.3)


def test_without_trying_all_the_search_is_close_and_claims_no_proof(monkeypatch):
    monkeypatch.setattr(proof, "_MOST_CHOICES", 1)
    for seed in range(6):
        instance = random_instance(4, 4, 2000 + seed)
        totals, inputs = instance.totals(), read(instance.sources())
        assert totals[suppliers_chosen(inputs)] <= 1.002 * min(totals.values())
        assert not inputs.choice.is_proved
        assert "not proved" in remarks(inputs)


@pytest.mark.parametrize("seed", range(60))
def test_the_estimate_is_a_bound_under_every_rule(seed):
    problem = build(random_spec_with_rules(seed, 4))
    try:
        plan = solve(problem)
    except JrpError:
        problem = problem.changed(limits=(), min_order=0, shelf_life_days=0)
        plan = solve(problem)
    curves = Curves(problem, Terms(), np.zeros(4), 1e12)
    total = plan.cost + (0 if problem.price_breaks else plan.purchases)
    assert 0.97 * total < curves.cost(curves.rows.sum(axis=0)) <= total * (1 + 1e-8)


def test_two_percent_are_not_worth_lost_belts_or_68_years_of_seals():
    inputs = chosen(for_orders=True)
    assert todays(OrderBook.of(inputs)).keys() == {("Nearby", "BELT"), ("Nearby", "SEAL")}
    assert "cannot come in time: BELT (Farland, 194.11 less a year)" in remarks(inputs)
    assert bought(chosen()) == {"BELT": "Farland", "SEAL": "Nearby"}


def test_the_other_suppliers_breaks_count():
    offers = "Item,Supplier,Unit cost|BOX,A,13.6|BOX,B,14"
    breaks = "Item,Supplier,From quantity,Unit price|BOX,B,400,13"
    inputs = chosen(
        offers, "Item,Demand|BOX,9600", Price_breaks=breaks, major_cost=40, minor_cost=0
    )
    assert (bought(inputs), inputs.choice.is_proved) == ({"BOX": "B"}, True)
    assert (inputs.choice.cost, inputs.choice.at_list_prices) == pytest.approx(
        (9600 * 13 + (2 * 40 * 9600 * 3.25) ** 0.5, 9600 * 13.6 + (2 * 40 * 9600 * 3.4) ** 0.5)
    )


@pytest.mark.parametrize(
    ("offers", "more"),
    [
        ("Item,Supplier,Unit cost,Pack|A,Elm,9.9,9000|A,Oak,10,10", {}),
        ("Item,Supplier,Unit cost,Minor cost|A,Elm,9.9,500|A,Oak,10,5", {}),
        ("Item,Supplier,Cost per case,Pack|A,Elm,66,6|A,Oak,120,12", {}),
        ("Item,Supplier,Unit cost,Preferred|A,Elm,5,|A,Oak,10,yes", {}),
        ("Item,Supplier,Unit cost,Valid to|A,Elm,5,2020-01-31|A,Oak,10,|A,Ash,11,", {}),
        ("Item,Vendor no.,Unit cost,MOQ|A,Elm,9.9,9000|A,Oak,10,", {}),
        (None, {"Suppliers": "Supplier,Major cost|Elm,900"}),
        (None, {"Suppliers": "Supplier,Freight|Elm,900"}),
        (None, {"Suppliers": "Supplier,Min order|Elm,30000"}),
        (None, {"Suppliers": "Supplier,Min load units|Elm,3000"}),
        (None, {"Suppliers": "Supplier,Truck units,Truck cost|Elm,100,50"}),
        (None, {"Suppliers": "Supplier,Order discount|Oak,2000=5%"}),
        (None, {"Suppliers": "Supplier,Currency,Exchange rate|Elm,GBP,1.2|Oak,EUR,1"}),
    ],
)
def test_what_outweighs_a_lower_list_price(offers, more):
    offers = offers or "Item,Supplier,Unit cost|A,Elm,9.9|A,Oak,10"
    inputs = chosen(offers, "Item,Demand|A,1000", **more)
    assert bought(inputs) == {"A": "Oak"}
    assert inputs.cases[0].problem.unit_cost.tolist() == [10]


def test_a_long_lead_time_costs_safety_stock():
    offers = "Item,Supplier,Unit cost,Lead time|A,Elm,9.9,120|A,Oak,10,3"
    assert bought(chosen(offers, "Item,Demand|A,1000")) == {"A": "Elm"}
    assert bought(chosen(offers, "Item,Demand,Demand SD (per week)|A,1000,40")) == {"A": "Oak"}


def test_each_price_list_is_read_in_its_own_units():
    elm = "Item,Supplier,Unit cost,MOQ,Lead time (days)|A,Elm,9.9,9000,3|B,Elm,1,,3"
    oak = "Item,Supplier,Cost per case,Pack,Lead time (weeks)|A,Oak,120,12,2|C,Oak,24,12,1"
    inputs = chosen(elm, "Item,Demand,On hand|A,1000,99|B,9,9|C,9,9", Quotes=oak, for_orders=True)
    assert bought(inputs) == {"A": "Oak", "B": "Elm", "C": "Oak"}
    (oak,) = (case for case in inputs.cases if case.supplier == "Oak")
    assert (*oak.problem.unit_cost, *oak.problem.moq, *oak.stock.lead_time_days) == (
        10,
        2,
        0,
        0,
        14,
        7,
    )
    assert not (checks(inputs) or oak.stock.faults)


def test_an_own_supplier_wins_on_its_own_terms_and_hears_of_a_better_offer():
    items = "Item,Demand,Supplier,Unit cost|A,1000,Elm,10"
    inputs = chosen("Item,Supplier,Unit cost,MOQ|A,Oak,9,200", items)
    (case,) = inputs.cases
    assert (case.supplier, case.problem.moq[0], inputs.choice) == ("Elm", 0, None)
    assert "less than the supplier that you named: A (Oak, 1,037." in remarks(inputs)


@pytest.mark.parametrize(
    ("offer", "more", "said"),
    [
        ("Oak,10,many,4,", {}, "Offers, cell D3: MOQ"),
        ("Oak,,,4,", {}, "Offers, cell C3: Unit cost"),
        ("Oak,10,,,", {}, "Offers, cell E3: Lead time"),
        ("Oak,10,,4,box", {}, 'Offers, cell F3: this offer is by the "box"'),
        ("Oak,10,,4,", {"Suppliers": "Supplier,Major cost|Oak,dear"}, "Suppliers, cell B2"),
        ("Oak,10,,4,", {"Suppliers": "Supplier,Currency|Oak,USD"}, "Exchange rate"),
    ],
)
def test_a_faulty_offer_names_its_cell_and_stops_no_other_supplier(offer, more, said):
    offers = f"{HEADER},Unit|A,Elm,9.9,9000,4,each|A,{offer}"
    inputs = chosen(offers, "Item,Demand,On hand|A,1000,50", for_orders=True, **more)
    assert (bought(inputs), inputs.failures) == ({"A": "Elm"}, ())
    assert said in "".join(checks(inputs))


def test_a_fault_in_the_cheapest_offer_leaves_the_others():
    inputs = chosen(OFFERS.replace("5000", "many"))
    assert (bought(inputs)["SEAL"], inputs.failures) == ("Nearby", ())
    assert "Offers, cell D4" in "".join(checks(inputs))


def test_a_fault_in_a_suppliers_terms_stops_it_and_moves_none_of_its_items():
    inputs = chosen(Suppliers="Supplier,Major cost|Farland,dear")
    assert bought(inputs) == {"SEAL": "Nearby"}
    assert [name for name, text in inputs.failures if "cell B2" in text] == ["Farland"]


def test_a_fault_in_a_preferred_offer_stops_its_supplier():
    offers = "Item,Supplier,Unit cost,MOQ,Preferred|A,Elm,9,,|A,Oak,10,many,yes"
    inputs = chosen(offers, "Item,Demand|A,1000")
    assert (inputs.cases, [name for name, _ in inputs.failures]) == ((), ["Oak"])


def test_an_item_without_a_supplier_is_not_bought_from_nobody_when_its_one_offer_is_faulty():
    offers = "Item,Supplier,Unit cost,MOQ|A,Elm,9,many|B,Oak,10,"
    inputs = chosen(offers, "Item,Demand,Supplier|A,1000,|B,1000,Oak")
    assert (bought(inputs), [name for name, _ in inputs.failures]) == ({"B": "Oak"}, ["Elm"])


def test_offers_may_know_a_named_supplier_by_its_code():
    offers, codes = (
        "Item,Supplier,Unit cost|A,S1,9|A,S2,10",
        "Supplier code,Supplier name|S1,Elm|S2,Oak",
    )
    inputs = chosen(offers, "Item,Demand,Supplier|A,1000,Oak", Suppliers=codes)
    assert (bought(inputs), inputs.cases[0].problem.unit_cost[0]) == ({"A": "Oak"}, 10)
    assert not checks(inputs)


@pytest.mark.parametrize(
    ("offers", "items", "said"),
    [
        ("|A,Elm,9,|A,Oak,10,", ",Supplier|A,1000,Oak Ltd", "has no offer for 1 item"),
        ("|A,,9,|A,Oak,10,|A,Elm,11,", "|A,1000", "names no supplier"),
        ("|A,Elm,9,2020-01-31|A,Oak,10,2020-01-31", "|A,1000", "no price of 1 item is valid today"),
        ("|A,Elm,5,|A,Oak,550,", "|A,1000", "far apart"),
    ],
)
def test_a_doubt_about_an_offer_is_a_check(offers, items, said):
    inputs = chosen(f"Item,Supplier,Unit cost,Valid to{offers}", f"Item,Demand{items}")
    assert said in "".join(checks(inputs))


def test_a_discontinued_offer_leaves_the_item_to_the_others():
    offers = (
        "Item,Supplier,Unit cost,Status|A,Elm,9,Discontinued|A,Oak,10,Active|B,Elm,1,Discontinued"
    )
    (oak, elm) = chosen(offers, "Item,Demand|A,1000|B,1000").cases
    assert (oak.supplier, *oak.problem.demand, *elm.problem.demand) == ("Oak", 1000, 0)


def test_further_rows_with_a_higher_moq_are_price_breaks():
    offers = "Item,Supplier,Unit cost,MOQ|A,Oak,8,100|A,Elm,9,1|A,Oak,10,10"
    (case,) = chosen(offers, "Item,Demand|A,1000").cases
    assert (case.supplier, *case.problem.moq, *case.problem.unit_cost) == ("Oak", 10, 10)
    assert case.problem.price_breaks == ((0, 100, 8),)


@pytest.mark.parametrize("demand", ["items", "sales"])
def test_files_with_a_price_list_from_each_supplier_are_one_input(tmp_path, demand):
    log = "".join(f"|2026-12-{day:02},{item},10" for day in range(1, 32) for item in "AB")
    tables = {"Elm": f"{HEADER}|A,Elm,9,,4", "Oak": f"{HEADER}|A,Oak,10,,4|B,Oak,3,,4"}
    if demand == "items":
        tables["items"] = "Item,Demand,On hand|A,3650,50|B,3650,50"
    else:
        tables |= {"sales": f"Date,Item,Quantity{log}", "stock": "Item,On hand|A,50|B,50"}
    files = [save_csv(tmp_path / f"{name}.csv", cells(text)) for name, text in tables.items()]
    answer = json.loads(run("order", *files, *COSTS, "--jobs", 1, "--json").stdout)
    found = {item["name"]: one["supplier"] for one in answer["suppliers"] for item in one["items"]}
    assert (found, answer["errors"]) == ({"A": "Elm", "B": "Oak"}, [])


def test_lists_without_a_supplier_column_are_not_passed_over_in_silence():
    inputs = chosen("Item,Unit cost|A,9", "Item,Demand|A,1000", Quotes="Item,Unit cost|A,8")
    assert "add a Supplier column" in "".join(checks(inputs))


def test_one_supplier_is_picked_after_the_choice():
    assert bought(chosen(supplier="Nearby")) == {"SEAL": "Nearby"}
    assert "Bulk has the best offer for no item" in refusal(
        {"Items": ITEMS, "Offers": OFFERS}, supplier="Bulk"
    )


def test_a_formula_chooses_among_the_rows_of_its_one_table():
    items = cells("Item,Demand,On hand,Supplier,Unit cost,MOQ|A,99,0,Elm,9.9,9000|A,99,0,Oak,10,")
    assert "from Oak;" in str(udfs.JRP_SOLVE(items, 100, None, "EXACT", OPTIONS))
    assert "from Oak;" in str(udfs.JRP_ORDER(items, 100, None, OPTIONS))


@pytest.mark.parametrize(("price", "supplier"), [(9.95, "Oak"), (9.8, "Elm")])
def test_the_last_supplier_is_kept_unless_a_change_is_worth_having(price, supplier):
    offers = f"Item,Supplier,Unit cost|A,Elm,{price}|A,Oak,10"
    coming = "PO number,Supplier,Item,Quantity,Due date|P1,Oak,A,50,2025-07-09"
    inputs = chosen(offers, "Item,Demand,On hand|A,1000,90", Open_orders=coming, for_orders=True)
    assert bought(inputs) == {"A": supplier}
    assert ("last order is kept" in remarks(inputs)) == (supplier == "Oak")


def test_without_a_shortage_cost_a_quicker_supplier_is_only_named():
    book = OrderBook.of(chosen(CHEAP, for_orders=True))
    assert todays(book).keys() == {("Farland", "BELT"), ("Nearby", "SEAL")}
    (said,) = (one for one in book.remarks if one.code == "quicker_supplier")
    assert said.labels == ["BELT (Nearby by Mon 7 Jul 2025, or else 336 units short)"]


@pytest.mark.parametrize(("margin", "units"), [("8", 336), ("2", None)])
def test_a_stopgap_is_ordered_where_it_pays(margin, units):
    book = OrderBook.of(chosen(CHEAP, for_orders=True, shortage_cost=margin))
    (nearby,) = (one for one in book.suppliers if one.case.supplier == "Nearby")
    names = nearby.case.problem.names
    lines = [line for order in nearby.orders.orders for line in zip(*order.lines[:2], strict=True)]
    assert sum(quantity for item, quantity in lines if names[item] == "BELT") == (units or 0)
    short = sum(s.units for one in book.suppliers for s in one.orders.stockouts if s.units > 2)
    assert short == pytest.approx(4 if units else 340)
    assert ("not worth its cost" in " ".join(one.text for one in book.remarks)) == (not units)


def test_a_stopgap_that_is_placed_leaves_the_other_order_due_and_is_not_proposed_again(tmp_path):
    host = MemoryHost(
        tmp_path / "a.xlsx",
        Items=ITEMS,
        Offers=CHEAP.replace("90", "91"),
        Settings=f"{SETTINGS}|Shortage cost,8|Company,Shop",
    )
    host.press("order")
    host.type_beside("Today", "Farland", "Place", "no")
    host.press("place", True)
    assert {(line.supplier, line.item) for line in host.record} == {
        ("Nearby", "BELT"),
        ("Nearby", "SEAL"),
    }
    host.press("order")
    host.type_beside("Today", "Farland", "Place", "yes")
    host.press("place")
    assert [line.supplier for line in host.record] == ["Nearby", "Nearby", "Farland"]
    host.press("order")
    assert "Nothing to order today" in host.text("Today")


def test_the_reports_give_the_saving_and_the_next_best_offer(tmp_path):
    book = save_workbook(tmp_path / "a.xlsx", Items=cells(ITEMS), Offers=cells(OFFERS))
    answer = json.loads(run("solve", book, *COSTS, "--json").stdout)
    (choice,) = answer["choices"]
    assert (round(choice["saving"], 2), choice["proved"]) == (2918.30, True)
    assert answer["plans"][0]["items"][0]["next_offer"] == {"supplier": "Nearby", "extra": 194.11}


def test_a_loaded_price_list_keeps_all_its_offers(tmp_path):
    host = MemoryHost(tmp_path / "a.xlsx", Items=ITEMS, Settings=SETTINGS)
    prices = save_csv(tmp_path / "prices.csv", cells(OFFERS))
    for _ in range(2):
        host.press("load", [prices])
    assert [row[2] for row in host.rows("Offers")] == ["Unit cost", 9.8, 10, 4.9, 5]
    host.press("order")
    assert host.beside("Today", "Nearby", "Lines") == 2
