"""How large a workbook may be, and what is said of one that cannot be read."""

import zipfile

from jrp_xl.errors import FileError

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 10_000_000
DAMAGED = "The workbook is damaged. Open it in Excel or LibreOffice, and save it as .xlsx."
TOO_MANY_CELLS = f"The workbook has over {MAX_CELLS:,} cells. Save its longest sheet as CSV."


def check_size(archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise FileError(
            f"The workbook unpacks to over {MAX_UNPACKED_BYTES // 10**6:,} MB. "
            "Copy the item table into a new workbook."
        )
