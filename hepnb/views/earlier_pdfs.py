"""Find the PDF that the last build made of a figure, so that the figure is drawn only once."""

import hashlib
import os
from pathlib import Path

# This environment variable names a folder of PDFs. Each is named by the SHA-256 hash of its PNG.
EARLIER_PDFS_VARIABLE = "HEPNB_EARLIER_PDFS"


def earlier_pdf(png: bytes) -> bytes | None:
    """Give the PDF of the figure that had exactly this PNG, or None if there was none."""
    folder = os.environ.get(EARLIER_PDFS_VARIABLE)
    if not folder:
        return None
    path = Path(folder, hashlib.sha256(png).hexdigest())
    return path.read_bytes() if path.exists() else None
