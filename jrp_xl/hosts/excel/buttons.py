"""Answer the press of a button in Excel."""

from typing import Any

from jrp_xl.actions.buttons import press
from jrp_xl.errors import JrpError, unexpected
from jrp_xl.hosts.excel.cells import read_sheets
from jrp_xl.hosts.excel.safe_xlwings import xw
from jrp_xl.hosts.excel.sheets import write_reports
from jrp_xl.hosts.excel.vba_source import PROTOCOL, REINSTALL

# A message box shows no more than this.
_LONGEST_MESSAGE = 1000


def press_on_windows(button: str) -> str:
    """The message for the add-in to show, or "" if all went well."""
    return _shortened(_press(button, xw.Book.caller()))


def press_on_mac(request: str) -> None:
    """`request` is the button's name, a space, and the workbook's name."""
    button, _, name = request.partition(" ")
    book = xw.books[name]
    if message := _press(button, book):
        book.app.alert(_shortened(message), "jrp-xl")


def _press(button: str, book: Any) -> str:
    if not _add_in_is_current(book.app):
        return f"The add-in is from another version of jrp-xl. {REINSTALL}"
    try:
        pressed = press(button, read_sheets(book), book.name)
    except JrpError as error:
        return str(error)
    except Exception as error:
        return unexpected(error)
    try:
        with book.app.properties(screen_updating=False):
            write_reports(book, pressed.reports, pressed.obsolete)
    except Exception as error:
        return (
            "Excel did not let the results be written. If the workbook or a JRP sheet is "
            f"protected, unprotect it. Excel said: {error}"
        )
    return pressed.warning


def _add_in_is_current(app: Any) -> bool:
    try:
        return app.macro("JrpProtocol")() == PROTOCOL
    except Exception:  # the first release has no such macro
        return False


def _shortened(message: str) -> str:
    return message if len(message) <= _LONGEST_MESSAGE else message[: _LONGEST_MESSAGE - 3] + "..."
