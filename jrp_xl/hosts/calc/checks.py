"""The doctor's checks of LibreOffice Calc."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from jrp_xl import hosts
from jrp_xl.errors import HostError
from jrp_xl.hosts.calc import install, sources
from jrp_xl.hosts.diagnosis import Diagnosis, check
from jrp_xl.hosts.known_formula import KNOWN_FORMULA, KNOWN_ITEMS, is_known_cost


def diagnoses(profile: Path | None) -> Iterator[Diagnosis]:
    profile = install.profile_root(profile)
    if not install.find_soffice():
        yield Diagnosis(None, "LibreOffice: it was not found.")
        return
    if not install.is_installed(profile):
        yield Diagnosis(
            None, "LibreOffice: the add-in is not installed. To add it: jrp-xl install calc"
        )
        return
    # LibreOffice rewrites the module and the toolbar in its own layout, so they only have to exist.
    is_current = all(
        path.is_file() and (path.suffix != ".py" or path.read_bytes() == content)
        for path, content in install.our_files(profile, hosts.interpreter()).items()
    )
    yield check(
        is_current,
        "LibreOffice: the add-in and its toolbar are up to date, and run this Python.",
        "LibreOffice: the add-in is incomplete, or is from another Python or version. "
        "Run: jrp-xl install calc",
    )
    if is_current:
        answer = _answer_of(profile)
        yield check(
            is_known_cost(answer) and not answer.startswith("#"),
            "LibreOffice: it computes a known formula.",
            f"LibreOffice: a known formula gave: {answer or 'nothing'}. It needs Calc and its "
            f"Python support. {install.DEBIAN_ADVICE}. If you have those, start it from the "
            "desktop's menu, or from a terminal where no Python environment is active.",
        )


def _answer_of(profile: Path) -> str:
    """With this terminal's PATH, and a copy of the profile, which may be in use."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for part in ("user/basic", sources.SCRIPTS):
            shutil.copytree(profile / part, folder / part)
        if (settings := profile / "user/registrymodifications.xcu").exists():
            shutil.copy(settings, folder / "user")
        with xlsxwriter.Workbook(folder / "trial.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, KNOWN_ITEMS[0])
            sheet.write_formula(1, 0, KNOWN_FORMULA, None, "")
        try:
            install.run_soffice(
                folder, "--convert-to", "csv", "--outdir", name, str(folder / "trial.xlsx")
            )
        except HostError as error:
            return str(error)
        result = folder / "trial.csv"
        lines = result.read_text(errors="replace").splitlines() if result.exists() else []
        return lines[1].strip(',"') if len(lines) > 1 else ""
