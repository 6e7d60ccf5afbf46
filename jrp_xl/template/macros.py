"""The template's own VBA project, whose buttons only pass a press on to the add-in."""

import tempfile
from importlib.resources import files
from pathlib import Path

from pyopenvba import ExcelFile

from jrp_xl.actions.buttons import BUTTONS


def button_macro(name: str) -> str:
    return f"Press{name.title()}"


def with_crlf(source: str) -> str:
    """VBA source as Office stores it."""
    return "".join(f"{line}\r\n" for line in source.splitlines())


def vba_project() -> bytes:
    source = files("jrp_xl.template").joinpath("buttons.bas").read_text("ascii")
    for name, button in BUTTONS.items():
        source += f'\nPublic Sub {button_macro(name)}()\n    PassOn "{button.macro}"\nEnd Sub\n'
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "buttons.xlsm")
        with ExcelFile.create_new(path) as book:
            book.set_module("Module1", with_crlf(source))
            book.save()
        with ExcelFile(path) as book:
            return book.vba_project_bytes()
