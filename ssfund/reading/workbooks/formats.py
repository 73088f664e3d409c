"""Which workbook format a file has."""

import io
import re
import zipfile

from ssfund.core.errors import SsfundError

from .book import Workbook, refusing_damage
from .ods import Ods
from .xlsx import Xlsx

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_PARTS = 2000
# Many sites export a web page, or XML, under a name that ends in .xls.
_MARKUP = re.compile(
    rb"(?i)(\xef\xbb\xbf)?\s*(<(!doctype|\?xml|html|head|meta|style|body|table)\b|mime-version:)"
)


def open_workbook(content: bytes, name: str) -> Workbook | None:
    """Open a file's content as a workbook, or return None if it is not one."""
    book: Workbook
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from .xls import Xls  # only these files pay for xlrd

        book = Xls(content, name)
    elif content.startswith(b"PK\x03\x04"):
        with refusing_damage(name, "xlsx"):
            package = zipfile.ZipFile(io.BytesIO(content))
        # zipfile stops at a part's stated size, so a false one fails its checksum.
        parts = package.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise SsfundError(
                f"{name}: the workbook unpacks to more than the limit of "
                f"{MAX_UNPACKED_BYTES // 2**20} MB in {MAX_PARTS:,} parts"
            )
        book = Ods(package, name) if "content.xml" in package.namelist() else Xlsx(package, name)
    elif _MARKUP.match(content):
        raise SsfundError(
            "this is a web page or XML, not a workbook or a text table",
            advice="open it in a spreadsheet and save it as xlsx or CSV",
            places=(name,),
        )
    else:
        return None
    if not book.sheet_names:
        raise SsfundError(f"{name}: not a readable {book.kind} workbook (it has no visible sheet)")
    return book
