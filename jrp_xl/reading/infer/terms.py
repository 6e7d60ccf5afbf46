"""Rules for suppliers, their terms, their price breaks, and the columns of limits."""

import re

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.reading.infer.draft import DEMANDS, WITH_ITEMS, Draft, Finding, Findings, Rules, Scene
from jrp_xl.reading.options.table import SUPPLIER_OPTIONS, option_named
from jrp_xl.reading.vocabulary.fields import SUPPLIERS
from jrp_xl.reading.vocabulary.headers import bare
from jrp_xl.reading.vocabulary.units import EACH, MEASURES, unit_of

RULES = Rules()
_QUANTITY = (
    r"(?:from|min|minimum|break|tier|atleast|최소|기준)?(?:order)?"
    r"(?:quantity|qty|units|q|수량)?(?:from|break|이상)?"
)
_PRICE = (
    r"(?:break|tier|new|net|discounted|할인)?(?:unit)?(?:price|cost|p|단가|가격)(?:each|perunit)?"
)
_OF_BREAKS = r"(?i)qty|quantit|from|up ?to|discount|%|수량"
# What one order costs with a supplier is its major cost.
_TERMS = {"minor_cost": "major_cost", "lead_time_days": "lead_time"}


@RULES.on(*WITH_ITEMS)
def partner_is_supplier(draft: Draft, scene: Scene) -> Findings:
    if (
        "partner" in draft
        and not draft.has(*SUPPLIERS)
        and not (draft.role in DEMANDS and draft.is_log)
    ):
        yield Finding(draft["partner"], "supplier", "outside the sales, a partner is a supplier")
    if "customer" in draft and draft.role == "items" and "demand" in draft:
        yield Finding(draft["customer"], "location", "an item's demand is added up over it")


@RULES.on("items", IGNORE)
def prices_by_quantity(draft: Draft, scene: Scene) -> Findings:
    """A sheet called Prices is a price list, unless it speaks of quantities."""
    others = [other for other in scene.drafts if other is not draft]
    if not (draft.is_called("prices") and others) or draft.table.is_empty:
        return
    has_quantities = any(
        re.search(_OF_BREAKS, name)
        and meaning.field not in ("pack", "on_hand", "date", "valid_from")
        for name, meaning in zip(draft.table.names, draft.meanings, strict=True)
    )
    is_beside_costs = any(other.has_cost for other in others) and "demand" not in draft
    if not draft.table.header or (has_quantities and is_beside_costs):
        yield Finding(ROLE, "price_breaks", "it has prices by quantity")


@RULES.on("price_breaks")
def columns_of_breaks(draft: Draft, scene: Scene) -> Findings:
    """A header must say what we expect: "Up to" or "Discount %" would turn the figures' sense."""
    table = draft.table
    filled = [i for i in range(table.width) if table.names[i] or table.is_filled(i)]
    items, quantities, prices = filled[:1], filled[1:2], filled[2:]
    if table.header:
        names = list(enumerate(table.names))
        items = draft.all("item") or items
        quantities = [i for i, name in names if _is(_QUANTITY, name) and not unit_of(name).money]
        prices = [i for i, name in names if _is(_PRICE, name) and "%" not in name]
    else:
        prices = [i for i in prices if table.holds_numbers(i) or i == prices[0]]
    found = {"item": items, "break_quantity": quantities, "unit_cost": prices}
    found = {
        field: draft.all(field) if draft.is_settled(field) else some
        for field, some in found.items()
    }
    columns = [i for some in found.values() for i in some]
    yield from (
        Finding(i, IGNORE, "no price break needs it")
        for i in filled
        if draft.value(i) not in SUPPLIERS
    )
    if len(set(columns)) == 3 and all(len(some) == 1 for some in found.values()):
        yield from (
            Finding(some[0], field, "it is that of a price break") for field, some in found.items()
        )


@RULES.on("suppliers")
def columns_of_terms(draft: Draft, scene: Scene) -> Findings:
    """A column may be headed as an option, as among the items, or as a limit."""
    names = list(enumerate(draft.table.names))
    measures = {bare(d.table.names[i]) for d in scene.of(*WITH_ITEMS) for i in d.headed(None)}
    for column, name in names:
        field = option_named(name) or draft.meanings[column].field or ""
        if (field := _TERMS.get(field, field)) in (*SUPPLIER_OPTIONS, "lead_time"):
            yield Finding(column, field, "its header says so")
        elif bare(name) and bare(name) in measures | scene.limits | {
            "budget",
            "units",
            "예산",
            "수량",
        }:
            yield Finding(column, "limit", "it is the supplier's capacity of this limit")
        elif draft.value(column) not in SUPPLIERS:
            yield Finding(column, IGNORE, "it names no limit or rule")
    for field, words in (
        ("supplier", ("name", "company", "companyname")),
        ("supplier_code", ("id", "code", "no")),
    ):
        found = [
            i
            for i, name in names
            if bare(name) in words or (field == "supplier" and draft.meanings[i].field == "partner")
        ]
        if found and not draft.all(field):
            yield Finding(found[0], field, "it is the supplier's own")


@RULES.on(*WITH_ITEMS)
def named_by_a_limit(draft: Draft, scene: Scene) -> Findings:
    own = {bare(d.table.names[i]) for d in scene.of("suppliers") for i in d.all("limit")}
    for column in draft.headed(None) if own or scene.limits else ():
        if not draft.value(column) and bare(draft.table.names[column]) in own | scene.limits:
            yield Finding(column, "limit", "a limit names it")


def _is(pattern: str, header: str) -> bool:
    unit = unit_of(header)
    named = bare(header) and re.fullmatch(pattern, bare(header))
    return bool(named) and not unit.scaled and {unit.of, unit.per} <= {None, EACH} | MEASURES
