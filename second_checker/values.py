"""Strict access to a JSON file. Every complaint names its place."""

import gzip
import json
import re
import zlib
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NoReturn

from .errors import Unreadable

MAX_BYTES = 2**31
MAX_DIGITS = 100_000
MAX_DECIMAL_EXPONENT = 10_000

# Python's own parsers take more than the format does, such as 1_000 and other scripts' digits.
INTEGER = re.compile(r"[+-]?[0-9]+")
FRACTION = re.compile(r"[+-]?[0-9]+/0*[1-9][0-9]*")
DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
TOKEN = re.compile(r"[^ \t\n\r\f]+")


@dataclass(frozen=True)
class Members:
    """A JSON object as written: a dict would hide a repeated field."""

    pairs: list[tuple[str, object]]


@dataclass(frozen=True)
class Value:
    data: object
    place: str = ""

    def refuse(self, cause: str) -> NoReturn:
        raise Unreadable(f"{self.place or 'top level'}: {cause}")

    def members(self) -> dict[str, "Value"]:
        if not isinstance(self.data, Members):
            self.refuse("expected an object")
        for name, count in Counter(name for name, _ in self.data.pairs).items():
            if count > 1:
                self.refuse(f"repeated field {name!a}")
        prefix = f"{self.place}." if self.place else ""
        return {name: Value(data, prefix + name) for name, data in self.data.pairs}

    def field(self, name: str) -> "Value":
        return self.members().get(name) or self.refuse(f"missing field {name!a}")

    def optional(self, name: str) -> "Value | None":
        value = self.members().get(name)
        return None if value is None or value.data is None else value

    def allow_only(self, *names: str) -> None:
        for name in self.members():
            if name not in names:
                self.refuse(f"unknown field {name!a}")

    def elements(self, count: int | None = None) -> list["Value"]:
        if not isinstance(self.data, list):
            self.refuse("expected a list")
        if count is not None and len(self.data) != count:
            self.refuse(f"expected a list of length {count}, found {len(self.data)}")
        return [Value(data, f"{self.place}[{i}]") for i, data in enumerate(self.data)]

    def integer(self, least: int = 0, most: int | None = None) -> int:
        if type(self.data) is not int:
            self.refuse("expected an integer")
        if self.data < least:
            self.refuse(f"must be at least {least}")
        if most is not None and self.data > most:
            self.refuse(f"must be at most {most}")
        return self.data

    def text(self) -> str:
        if not isinstance(self.data, str):
            self.refuse("expected a string")
        return self.data

    def one_of(self, choices: Collection[str]) -> str:
        if self.text() not in choices:
            self.refuse(f"{self.text()[:40]!a} is not supported; expected {', '.join(choices)}")
        return self.text()

    def number(self) -> Fraction:
        return Fraction(self._number(self.text()))

    def numbers(self, count: int) -> list[int | Fraction]:
        tokens = TOKEN.findall(self.text())
        if len(tokens) != count:
            self.refuse(f"holds {len(tokens)} numbers in place of {count}")
        return [self._number(token) for token in tokens]

    def _number(self, token: str) -> int | Fraction:
        if len(token) > MAX_DIGITS:
            self.refuse(f"a number is longer than {MAX_DIGITS} characters")
        if INTEGER.fullmatch(token):
            return int(token)
        if decimal := DECIMAL.fullmatch(token):
            if abs(int(decimal[1] or 0)) > MAX_DECIMAL_EXPONENT:
                self.refuse(f"a decimal exponent is past {MAX_DECIMAL_EXPONENT}")
        elif not FRACTION.fullmatch(token):
            self.refuse(f"{token[:40]!a} is not a number")
        return Fraction(token)


def load(path: Path) -> Value:
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(b"\x1f\x8b")
            stream = gzip.GzipFile(fileobj=file) if packed else file
            data = bytearray()
            while chunk := stream.read(2**20):
                data += chunk
                if len(data) > MAX_BYTES:
                    raise Unreadable(f"more than {MAX_BYTES} bytes")
        return Value(json.loads(data.decode("utf-8-sig"), object_pairs_hook=Members))
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise Unreadable(f"damaged gzip: {error}") from error
    except OSError as error:
        raise Unreadable(error.strerror) from error
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start}: not UTF-8") from error
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise Unreadable(f"{place}: not JSON: {error.msg}") from error
    except RecursionError as error:
        raise Unreadable("the JSON is nested too deeply") from error
