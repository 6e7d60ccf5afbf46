"""The Excel add-in, the LibreOffice Calc bridge, and the doctor that checks them."""

import sys
from pathlib import Path


def interpreter() -> str:
    """This Python's path, spelled one way whether it was started as python or as python3."""
    plain = Path(sys.executable).with_name("python")
    return str(plain) if plain.is_file() and plain.samefile(sys.executable) else sys.executable
