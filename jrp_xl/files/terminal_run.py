"""A batch run as a terminal shows it: progress, each file's result, and the exit status."""

import json
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from jrp_xl.files import batch
from jrp_xl.files.paths import find_inputs
from jrp_xl.model.wording import counted
from jrp_xl.reports.terminal.printing import say

_INTERRUPTED = 130
_SIDE_TABLES = ("sales", "stock", "open_orders", "forecast")


def run_in_terminal(paths: Sequence[Path], request: batch.Request, *, json_only: bool) -> int:
    side_tables = [Path(str(given.cell)) for given in request.options if given.name in _SIDE_TABLES]
    inputs, out, err = find_inputs(paths, side_tables), Console(), Console(stderr=True)
    files: list[batch.FileResult] = []
    try:
        with Progress(
            console=err,
            transient=True,
            disable=not err.is_terminal,
            redirect_stdout=out.is_terminal,
        ) as bar:
            task = bar.add_task("Working", total=len(inputs))
            for file in batch.run(inputs, request, lambda done: bar.update(task, completed=done)):
                files.append(file)
                if not json_only:
                    _print(file, with_items=len(inputs) == 1)
        if len(files) > 1 and request.writes:
            whole = sum(not file.failures for file in files)
            files.append(batch.save_summary(files, request))
            if not json_only:
                say(out, f"Solved {whole:,} of {len(inputs):,} files in full.")
                _print(files[-1], with_items=False)
    except KeyboardInterrupt:
        written = counted(sum(bool(file.written) for file in files), request.job.noun)
        say(
            err,
            f"Stopped, with {written} of {len(inputs):,} written whole. Nothing else was changed.",
        )
        return _INTERRUPTED
    if json_only:
        print(json.dumps(batch.as_json(files, request.job)))
    return int(any(file.failures for file in files))


def _print(file: batch.FileResult, *, with_items: bool) -> None:
    # The progress bar redirects the streams, so these consoles are made while it runs.
    out, err = Console(), Console(stderr=True)
    if file.done:
        say(out, str(file.source), "bold")
        file.done.print(out, with_items=with_items)
    for path in file.written:
        say(out, f"Wrote   {path}", "green")
    if file.done:
        out.print()
    for supplier, message in file.failures:
        for line in message.split("\n"):
            say(err, f"{file.source}: {f'{supplier}: ' if supplier else ''}{line}", "red")
