"""Which column of the Today sheet holds what."""

from jrp_xl.model.proposal import Proposal
from jrp_xl.reading.cells.grid import column_letters
from jrp_xl.reading.today_sheet import ARRIVES, ITEM, PRICE, PROPOSED, TOTAL, YOUR_QUANTITY
from jrp_xl.reports.sheets.parts import Area

DESCRIPTION, SUPPLIER, PACKS, MIND = "Description", "Supplier", "Packs", "Mind"
SALES, STOCK, ON_ORDER = "Sales a week", "Stock", "On order"
RUNS_OUT, LASTS, WHY = "Runs out", "Lasts until", "Why"
# The table of suppliers has at most this many columns beside those of the caps and discounts.
_OF_SUPPLIERS = 10
# Hidden columns. An item's row and a supplier's each use theirs, so some could share, but do not.
_HIDDEN = (
    *("supplier", "quantity", "pack", "moq", "decimals", "first_used", "daily"),
    *("label", "scale", "step", "picture", "rate", "freight", "free_from", "minimum"),
    *("truck_cost", "value", "state"),
)
_CHART_COLUMNS = 6


class Grid:
    """From the left: the `shown` columns, hidden figures, the `chart`'s, and each row's `tag`.

    A paragraph spans the first `text` columns. The hidden figures end with a column for each of
    the `caps`, by kind and name; two for each step of the `discounts`; and three for each of the
    price `tiers`.
    """

    def __init__(self, proposal: Proposal) -> None:
        drafts = proposal.drafts
        lines = [line for draft in drafts for line in draft.lines]
        wanted = {
            DESCRIPTION: any(line.description for line in lines),
            SUPPLIER: len(drafts) > 1,
            PACKS: any(line.pack for line in lines),
        }
        every = (ITEM, DESCRIPTION, SUPPLIER, PROPOSED, YOUR_QUANTITY, PACKS, PRICE, TOTAL, MIND)
        every += (ARRIVES, SALES, STOCK, ON_ORDER, RUNS_OUT, LASTS, WHY)  # type: ignore[assignment]
        self.headers = [header for header in every if wanted.get(header, True)]
        self.caps = list(dict.fromkeys((c.kind, c.name) for draft in drafts for c in draft.caps))
        self.caps.sort(key=lambda cap: cap[0] != "limit")
        self.discounts = max(len(draft.discounts) for draft in drafts)
        self.tiers = max(len(line.tiers) for line in lines)
        self.decimals = max(draft.decimals for draft in drafts)
        self.text = len(self.headers) - 1
        has_trucks = any(kind == "truck" for kind, _ in self.caps)
        self.shown = max(
            len(self.headers),
            _OF_SUPPLIERS + len(self.caps) + 2 * bool(self.discounts) + has_trucks,
        )
        self._at = {name: at for at, name in enumerate(self.headers)}
        self._at |= {name: at for at, name in enumerate(_HIDDEN, start=self.shown)}
        self.first_cap = self.shown + len(_HIDDEN)
        self.first_discount = self.first_cap + len(self.caps)
        self.first_tier = self.first_discount + 2 * self.discounts
        self.chart = self.first_tier + 3 * self.tiers * (self.tiers > 1)
        self.tag = self.chart + _CHART_COLUMNS

    def __getitem__(self, name: str) -> int:
        return self._at[name]

    @property
    def money_format(self) -> str:
        return f"#,##0.{'0' * self.decimals}".rstrip(".")

    def cell(self, column: str | int) -> str:
        """A column's cell in a formula's own row."""
        return f"${self._letters(column)}{{row}}"

    def across(self, first: int, count: int) -> str:
        """Some columns' cells in a formula's own row."""
        return f"{self.cell(first)}:{self.cell(first + count - 1)}"

    def down(self, column: str | int, rows: Area) -> str:
        """A column's cells in the rows of an area."""
        letters = self._letters(column)
        return f"${letters}${rows.top + 1}:${letters}${rows.bottom + 1}"

    def _letters(self, column: str | int) -> str:
        return column_letters(self[column] if isinstance(column, str) else column)
