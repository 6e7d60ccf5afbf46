"""The files that go into a LibreOffice profile, by their paths in it."""

import zlib
from importlib.resources import files
from xml.sax.saxutils import escape, quoteattr

from jrp_xl.actions.buttons import BUTTONS
from jrp_xl.actions.formulas import ARGUMENT_HELP, FUNCTIONS
from jrp_xl.hosts.excel.vba_source import signature

SCRIPTS = "user/Scripts/python/jrp_xl"
# Calc looks for a formula's function in the Standard library only.
MODULE = "user/basic/Standard/JrpXl.xba"
# A toolbar of its own is one file. A menu would mean replacing the user's whole menu bar.
TOOLBAR = "user/config/soffice.cfg/modules/scalc/toolbar/custom_toolbar_jrp_xl.xml"

_BRIDGE = "jrp_xl_bridge.py"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
# Basic otherwise handles keys and clicks in the middle of a calculation, and Calc loses them. It
# first looks for them after 16 steps, so this is the first statement of whatever Calc calls.
HOLD_EVENTS = "EnableReschedule False"


def profile_files(interpreter: str) -> dict[str, bytes]:
    sources = _sources()
    sources[f"{SCRIPTS}/{_BRIDGE}"] = sources[f"{SCRIPTS}/{_BRIDGE}"].replace(
        'INTERPRETER, VERSION = "python", ""',
        f"INTERPRETER, VERSION = {interpreter!a}, {version()!a}",
    )
    return {path: source.encode() for path, source in sources.items()}


def version() -> str:
    """Changes with any of the files, so that no release can forget to change it."""
    return f"{zlib.crc32(repr(sorted(_sources().items())).encode()):08x}"


def _sources() -> dict[str, str]:
    sources = {MODULE: _module(), TOOLBAR: _toolbar()}
    for script in files("jrp_xl.hosts.calc.scripts").iterdir():
        if script.name.startswith("jrp_xl_"):
            # LibreOffice lets a script import what is in the folder "pythonpath" beside it.
            folder = SCRIPTS if script.name == _BRIDGE else f"{SCRIPTS}/pythonpath"
            sources[f"{folder}/{script.name}"] = script.read_text("utf-8")
    return sources


def _module() -> str:
    source = files("jrp_xl.hosts.calc").joinpath("module.bas").read_text("ascii")
    for name, function in FUNCTIONS.items():
        about = "".join(
            f"'   {argument}: {ARGUMENT_HELP[argument]}\n" for argument in function.arguments
        )
        passed = ", ".join(function.arguments)
        source += (
            f"\n' {function.help}\n{about}Function {signature(name)}\n    {HOLD_EVENTS}\n"
            f'    {name} = JrpFormula("{name}", Array({passed}))\nEnd Function\n'
        )
    for name, button in BUTTONS.items():
        source += (
            f"\n' {button.help}\nSub {button.macro}()\n    {HOLD_EVENTS}\n"
            f'    JrpPress "{name}"\nEnd Sub\n'
        )
    return (
        f'{_XML}<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" '
        '"module.dtd">\n'
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="JrpXl" '
        f'script:language="StarBasic">{escape(source)}</script:module>\n'
    )


def _toolbar() -> str:
    items = " <toolbar:toolbarseparator/>\n".join(
        f' <toolbar:toolbaritem xlink:href="vnd.sun.star.script:Standard.JrpXl.{button.macro}'
        f'?language=Basic&amp;location=application" toolbar:text={quoteattr(button.label)}/>\n'
        for button in BUTTONS.values()
    )
    return (
        f'{_XML}<toolbar:toolbar xmlns:toolbar="http://openoffice.org/2001/toolbar" '
        f'xmlns:xlink="http://www.w3.org/1999/xlink" toolbar:uiname="JRP">\n{items}'
        "</toolbar:toolbar>\n"
    )
