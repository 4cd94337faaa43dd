"""The command line."""

import argparse
import io
import os
import signal
import sys
from pathlib import Path

from .check import check
from .errors import Rejected, Unreadable
from .reader import read


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m second_checker",
        description="Checks the upper bound in certificates about codes, in exact arithmetic. "
        "Explicit codes, lower bounds and primal points are not checked.",
        epilog="Exit status: 0 if every upper bound is proved, 1 if a certificate is wrong, "
        "2 if a file is unreadable or unsupported.",
    )
    parser.add_argument("files", metavar="CERT", nargs="+", type=Path, help=".json or .json.gz")
    parser.add_argument("--exact", action="store_true", help="also print the bound as a fraction")
    options = parser.parse_args(arguments)
    # The format's numbers may be longer than Python converts by default.
    sys.set_int_max_str_digits(0)
    return max(report(path, options.exact) for path in options.files)


def report(path: Path, exact: bool) -> int:
    # A line break in a file's name could pass for a result.
    name = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(path))
    try:
        certificate = read(path)
        ratio = check(certificate)
    except Rejected as error:
        print(f"{name}: rejected: {error}", file=sys.stderr)
        return 1
    except (Unreadable, MemoryError) as error:
        print(f"{name}: unreadable: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    bound = str(ratio)
    if splits := certificate.splits:
        bound = f"{splits.size - 1}, since the bound for {splits.size} words is {ratio}"
    note = "only the upper bound is checked" + (f"; exactly {bound}" if exact else "")
    print(f"{name}: {certificate.problem} <= {certificate.at_most} ({note})", flush=True)
    return 0


if __name__ == "__main__":
    # An interrupt ends the run as it does any other program's, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        sys.exit(main(sys.argv[1:]))
    except OSError as failure:
        print(f"cannot write the output: {failure.strerror}", file=sys.stderr)
        # A normal exit would try to flush the output again.
        os._exit(2)
