"""Copy the kernel's files with a tag in every name, for a library of several builds."""

import re
import sys
from pathlib import Path

if __name__ == "__main__":
    tag, folder, *sources = sys.argv[1:]
    for source in map(Path, sources):
        text = source.read_text(encoding="utf-8")
        renamed = re.sub(r"\bbulkflux_(?!prefetch\b)", f"bulkflux_{tag}_", text)
        Path(folder, f"{tag}_{source.name}").write_text(renamed, encoding="utf-8")
