"""Prints each install command that the README and the manual show, once, for the clone whose path is given."""

import re
import sys
from pathlib import Path

clone = Path(sys.argv[1]).resolve()
pages = [clone / "README.md", *sorted((clone / "docs").rglob("*.md"))]
# A command ends with its line or its code span, or where the next command starts.
commands = [
    command.strip().replace("/path/to/bezimp", str(clone))
    for page in pages
    for code in re.findall(r"```.*?```|`[^`]+`", page.read_text(encoding="utf-8"), re.S)
    for command in re.findall(r"\bpip install [^\n`&#]+", code)
]
if not commands:
    sys.exit(f"the pages in {clone} show no install command")
print(*dict.fromkeys(commands), sep="\n")
