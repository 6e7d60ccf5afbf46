"""A small clean table, against which every other way of writing it is compared."""

import csv
import io
import json

import openpyxl
from click.testing import CliRunner

from jrp_xl import Problem, solve
from jrp_xl.cli import commands
from jrp_xl.errors import InputError
from jrp_xl.reading.cells.grid import Grid
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.reader import read
from jrp_xl.reading.sources import Sources, sources_in_book

HEADER = ["Item", "Demand", "Holding cost", "Minor cost", "Unit cost"]
ROWS = [
    ["Bolts", 12_000, 1.125, 45, 4.5],
    ["Nuts", 1_200, 0.3, 46.5, 1.2],
    ["Presses", 60, 308.625, 47, 1_234.5],
]
TABLE = [HEADER, *ROWS]
_, DEMAND, HOLDING, MINOR, PRICE = (list(column) for column in zip(*ROWS, strict=True))
COST = solve(Problem(DEMAND, HOLDING, MINOR, 200)).cost


def read_rows(rows, limits=None, suppliers=None, prices=None, **options):
    given = [Given(name, value, name) for name, value in ({"major_cost": 200} | options).items()]
    sides = {"Limits": limits, "Suppliers": suppliers, "Price breaks": prices}
    grids = [cells and Grid(name, cells) for name, cells in sides.items()]
    return read(Sources([Grid("Items", rows)], None, *grids, options=given))


TODAY = "2025-07-01"
COSTS = {"major_cost": 100, "minor_cost": 5, "holding_rate": "25%", "today": TODAY}


def given(**options):
    """The usual costs, and these options. A list gives one several times."""
    pairs = (COSTS | options).items()
    return [
        Given(name, value, name)
        for name, values in pairs
        for value in (values if isinstance(values, list) else [values])
    ]


def cells(text):
    """Rows from text, with "|" between them and "," between their cells."""
    return [[cell.strip() or None for cell in row] for row in csv.reader(text.split("|"))]


def read_book(sheets, *, for_orders=False, **options):
    """`sheets` is one table, or a dict of them by name. Each is rows, or text for `cells`."""
    sheets = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    sources = sources_in_book(
        [
            Grid(name, cells(rows) if isinstance(rows, str) else rows)
            for name, rows in sheets.items()
        ]
    )
    sources.options, sources.for_orders = given(**options), for_orders
    return read(sources)


def by_item(inputs, name="demand"):
    """A figure of the problems or of their stock, for each item."""
    assert not inputs.failures
    return {
        item: round(float(value), 4)
        for case in inputs.cases
        for item, value in zip(
            case.problem.names,
            getattr(case.problem if hasattr(case.problem, name) else case.stock, name),
            strict=True,
        )
    }


def remarks(inputs):
    found = [*inputs.warnings, *inputs.notes]
    return "\n".join(
        found + [note for case in inputs.cases for note in case.notes + case.stock.notes]
    )


def refusal(sheets, **options):
    try:
        return read_book(sheets, **options).failures[0].message
    except InputError as error:
        return str(error)


def figures(inputs):
    assert not inputs.failures
    problem = inputs.cases[0].problem
    return [*problem.demand, *problem.holding_cost, *problem.minor_cost]


FIGURES = DEMAND + HOLDING + MINOR


def csv_text(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def save_csv(path, rows=TABLE):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(csv_text(rows).encode())
    return path


def save_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


def solve_json(*arguments):
    return json.loads(run("solve", *arguments, "--json").stdout)


def sheet_rows(path, name):
    """The rows of a report's main table, as dicts by header."""
    sheet = openpyxl.load_workbook(path)[name]
    header, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    return [dict(zip(header, row, strict=True)) for row in rows]
