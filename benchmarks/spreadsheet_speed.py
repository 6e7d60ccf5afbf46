"""Import, formula and batch times, each beside its peer: python -m benchmarks.spreadsheet_speed"""

import compileall
import itertools
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import openpyxl
import xlsxwriter

from benchmarks.measuring import (
    duration,
    in_fresh_python,
    median_seconds,
    print_machine,
    print_table,
    timed,
)
from jrp_xl import udfs
from jrp_xl.files import batch, jobs
from jrp_xl.reading.options.given import Given

# xlwings loads these where it finds them. A buyer has neither, and they would flatter the ratio.
_AS_INSTALLED = "import sys; sys.modules.update(matplotlib=None, PIL=None)\n"
_CLOCK = (
    _AS_INSTALLED
    + "import time; began = time.perf_counter()\n{}\nprint(time.perf_counter() - began)"
)


def item_rows(size):
    """Items as a real export has them: skewed demand, and about a hundred for each supplier."""
    rng = np.random.default_rng(size)
    columns = np.ceil(rng.lognormal(6, 1.5, size)), rng.lognormal(2, 0.8, size).round(2) + 0.01
    rows = zip(*(column.tolist() for column in columns), strict=True)
    header = ["Item", "Supplier", "Demand", "Unit cost", "Minor cost", "Holding rate"]
    return [header] + [
        [f"Item {i}", f"Supplier {i // 100}", demand, price, 5.0, 0.25]
        for i, (demand, price) in enumerate(rows)
    ]


def save(path, rows, formatted_rows=0):
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet, look = book.add_worksheet(), book.add_format({"bg_color": "#FFFFEE"})
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        for index in range(len(rows), formatted_rows):
            sheet.write_row(index, 0, [None] * 6, look)
    return path


def plan_file(path):
    options = [Given("major_cost", 150, "S"), Given("start", "2027-01-04", "start")]
    request = batch.Request(jobs.SOLVE, options, [Given("budget", 50_000, "B")])
    (result,) = batch.run([(Path(path),)], request, lambda _: None)
    assert result.written, result.failures
    return result.written[0]


def read_and_write(source, rows):
    """The peer: openpyxl reads the input, and XlsxWriter writes the given rows."""
    list(openpyxl.load_workbook(source, read_only=True).active.values)
    save(source.with_name("peer.xlsx"), rows)


def cells_of(path, names=None):
    book = openpyxl.load_workbook(path, read_only=True)
    return [
        ["2027-01-04" if hasattr(cell, "year") else cell for cell in row]
        for name in names or book.sheetnames
        for row in book[name].values
    ]


def compared(label, target, ours, peer_label, peer):
    return [label, target, duration(ours), f"{peer_label}: {duration(peer)}", f"{ours / peer:.2f}"]


def import_row():
    compileall.compile_dir(Path(udfs.__file__).parent, quiet=1)  # as pip does on installing
    pairs = [
        [
            in_fresh_python(_CLOCK.format(f"import {names}"))[0]
            for names in ("jrp_xl.udfs", "xlwings, numpy")
        ]
        for _ in range(21)
    ]
    ours, peer = map(median, zip(*pairs, strict=True))
    return compared("import jrp_xl.udfs", "1.3 times", ours, "import xlwings, numpy", peer)


def formula_rows():
    rows, majors = [[row[0], *row[2:]] for row in item_rows(1000)], itertools.count(150)

    def call(items):
        assert udfs.JRP_SOLVE(items, next(majors), 400_000)[2][1] == "optimal"

    whole = rows + [[None] * 5 for _ in range(1_048_576 - len(rows))]
    yield [
        "JRP_SOLVE, 1,000 items, not cached",
        "50 ms",
        duration(median_seconds(lambda: call(rows), 21)),
        "",
        "",
    ]
    yield [
        "The same as whole columns",
        "",
        duration(median_seconds(lambda: call(whole), 5)),
        "",
        "",
    ]


def batch_rows(folder):
    source = save(folder / "small.xlsx", item_rows(10_000))
    plan = plan_file(source)
    sizes = {
        "every cell of the plan": cells_of(plan),
        "its Items sheet alone": cells_of(plan, ["Items"]),
    }
    ours = median_seconds(lambda: plan_file(source), 5)
    for (label, rows), target in zip(sizes.items(), ("2 times", ""), strict=True):
        peer = median(timed(read_and_write, source, rows)[0] for _ in range(5))
        yield compared(
            "10,000 rows to a plan workbook", target, ours, f"read, and write {label}", peer
        )
    large = save(folder / "large.xlsx", item_rows(100_000))
    code = "from benchmarks.spreadsheet_speed import plan_file\n" + _CLOCK.format(
        f"plan_file({str(large)!r})"
    )
    seconds, megabytes = in_fresh_python(code)
    yield compared(
        f"100,000 rows ({megabytes:.0f} MB)", "12 times, 1 GB", seconds, "10,000 rows", ours
    )
    formatted = save(folder / "formatted.xlsx", item_rows(100), 1_048_576)
    peer = timed(lambda: list(openpyxl.load_workbook(formatted, read_only=True).active.values))[0]
    label = "100 rows, formatted to row 1,048,576"
    yield compared(label, "", timed(plan_file, formatted)[0], "openpyxl reading it", peer)


def main():
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        rows = [import_row(), *formula_rows(), *batch_rows(Path(folder))]
    print_table(["Job", "Target", "Median", "Peer", "Ratio"], rows)


if __name__ == "__main__":
    main()
