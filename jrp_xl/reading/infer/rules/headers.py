"""Rules that give a column a field by its header."""

import re
from collections import defaultdict

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import error_of
from jrp_xl.reading.cells.numbers import currencies_in, looks_numeric
from jrp_xl.reading.infer.draft import Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, noted, sure
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, periods_across, read_header

RULES = Rules()
# Which of several such columns counts is a matter of their cells.
_BY_CONTENT = ("item", "name", "description", "date")
_LEAST_WORDS = 3


@RULES.on()
def dated_header(draft: Draft, scene: Scene) -> Findings:
    table, periods = draft.table, periods_across(draft.table.header)
    is_money = currencies_in(cell for i in list(periods)[:3] for cell in table.sample(i))
    if periods and not is_money and (draft.all("period") or not draft.all("demand")):
        yield from (sure(column, "period") for column in periods)
        takings = [i for i in draft.headed(None) if _is_takings_of_period(table.names[i])]
        yield from (sure(column, "amount") for column in takings if len(takings) == len(periods))


@RULES.on()
def known_header(draft: Draft, scene: Scene) -> Findings:
    fitting = defaultdict(list)
    for column, meaning in enumerate(draft.meanings):
        if meaning.field not in (None, *_BY_CONTENT) and not draft.value(column):
            fitting[str(meaning.field)].append(column)
    for field, columns in fitting.items():
        columns = credible(draft, columns)
        yield from (sure(i, field) for i in (columns if FIELDS[field].several else columns[:1]))


@RULES.on()
def fuller_column(draft: Draft, scene: Scene) -> Findings:
    """Of two columns for one price, the one that is mostly empty is not the one in use."""
    for field in filter(draft.all, ("unit_cost", "price", "selling_price")):
        if len(rivals := credible(draft, draft.headed(field))) > 1:
            filled = {i: (draft.table.rough(i) > 0).sum() for i in (draft[field], *rivals)}
            if filled[best := max(filled, key=filled.__getitem__)] > 2 * filled[draft[field]]:
                yield noted(best, field, other=draft.header(field))


@RULES.on()
def no_figures(draft: Draft, scene: Scene) -> Findings:
    """Beside other tables, a Demand of letters is a class. A Pack of "30 g" says what a unit is."""
    for column in draft.all(
        "pack", *(("demand", "on_order", "quantity") if scene.drafts[1:] else ())
    ):
        if len(cells := draft.table.sample(column)) >= _LEAST_WORDS:
            has_digits = any(error_of(cell) or re.search(r"\d", str(cell)) for cell in cells)
            if not draft.table.holds_numbers(column) and (
                draft.value(column) == "pack" or not has_digits
            ):
                yield noted(column, IGNORE)


def credible(draft: Draft, columns: list[int]) -> list[int]:
    """Those whose cells bear their header out, the best first."""
    table, meanings = draft.table, draft.meanings
    # Beside s and b, the capitals S and B are the major cost and the budget.
    capitals = {table.names[i].upper() for i in columns if table.names[i] in ("s", "b")}
    kept = [i for i in columns if table.names[i] not in capitals and _holds_its_field(draft, i)]
    if len(kept) > 1:  # the figure for the longest period is the least rounded
        kept.sort(key=lambda i: (not table.is_filled(i), meanings[i].rank, _times(draft, i)))
    return kept


def say_the_same(draft: Draft, one: int, other: int) -> bool:
    """Whether two columns agree where both are filled, as a daily and a yearly demand may."""
    first, second = (draft.table.rough(i) * _times(draft, i) for i in (one, other))
    both = ~np.isnan(first + second)
    if _times(draft, one) != _times(draft, other):
        return bool(abs((first - second)[both].sum()) < 0.03 * first[both].sum())
    is_figure = FIELDS[str(draft.meanings[one].field)].is_figure and both.any()
    same = draft.table.sample(one) == draft.table.sample(other)
    return bool((first == second)[both].all()) if is_figure else same


def _is_takings_of_period(header: str) -> bool:
    period, _, last = header.rpartition(" ")
    return read_header(last).field == "amount" and stamp_of(period) is not None


def _times(draft: Draft, column: int) -> float:
    return PERIODS_PER_YEAR.get(draft.meanings[column].period or "year", 1)


def _holds_its_field(draft: Draft, column: int) -> bool:
    table, meaning = draft.table, draft.meanings[column]
    field = FIELDS[str(meaning.field)]
    # Past a gap in the header, a column that is mostly empty is a note beside the table.
    first = next(iter(draft.headed("demand", "quantity")), 0)
    if not field.rule and table.is_apart(column, first):
        filled = [table.coded(i).filled.sum() for i in (column, first)]
        if 2 * filled[0] <= filled[1]:
            return False
    if meaning.percent and field.holds in ("count", "balance", "money"):
        return False
    # A loose header, such as "Used" or "Case qty", needs figures to bear it out.
    if not meaning.rank or not field.is_figure or field.for_orders:
        return True
    numeric = [looks_numeric(cell) or bool(error_of(cell)) for cell in table.sample(column)]
    return all(numeric) or (any(numeric) and not field.rule)
