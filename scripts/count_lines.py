#!/usr/bin/env python3
"""Counts the lines of Rust in each part, without tests, comments and blank lines, for docs/trust.md.

A row of that page's tables names a folder or a file in its first cell, and has the count in its second.
"""

import argparse
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KERNEL_LIMIT = 6600
ROW = re.compile(r"^\| `([\w/.]+)` \| ([\d,]+) \|", re.MULTILINE)
INLINE_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*", re.MULTILINE | re.DOTALL)


def is_test(path: Path) -> bool:
    return any(part.endswith("tests") or part == "samples" for part in path.with_suffix("").parts)


def count(part: Path) -> int:
    files = (
        [part]
        if part.is_file()
        else [file for file in part.rglob("*.rs") if not is_test(file.relative_to(part))]
    )
    if not files:
        sys.exit(f"{part} has no Rust source")
    code = (INLINE_TESTS.sub("", file.read_text(encoding="utf-8")) for file in files)
    lines = (line.strip() for text in code for line in text.splitlines())
    return sum(bool(line) and not line.startswith("//") for line in lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", type=Path, help="print the counts of these folders, and leave the page"
    )
    parser.add_argument(
        "--check", action="store_true", help="fail if a count on the page is off by over 2%%"
    )
    arguments = parser.parse_args()
    page = ROOT / "docs/trust.md"
    text = page.read_text(encoding="utf-8")
    if arguments.parts:
        for part in arguments.parts:
            print(count(part), part)
    elif arguments.check:
        for part, stated in ROW.findall(text):
            lines = count(ROOT / part)
            if abs(lines - int(stated.replace(",", ""))) > lines / 50:
                sys.exit(f"{part} has {lines} lines, not {stated}; run scripts/count_lines.py")
        if (lines := count(ROOT / "crates/kernel")) > KERNEL_LIMIT:
            sys.exit(f"the kernel has {lines} lines, and may have {KERNEL_LIMIT}")
    else:
        page.write_text(
            ROW.sub(lambda row: f"| `{row[1]}` | {count(ROOT / row[1]):,} |", text),
            encoding="utf-8",
        )


if __name__ == "__main__":
    main()
