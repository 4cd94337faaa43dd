"""The cells of the three tables: A(n,d), A(n,d,w) and A_q(n,d)."""

import re
from typing import NamedTuple


class Cell(NamedTuple):
    n: int
    d: int
    # 0 if the weight is free.
    w: int = 0
    q: int = 2

    @staticmethod
    def parse(text: str) -> "Cell":
        number = r"([1-9][0-9]{0,2})"
        pattern = rf"A(?:_{number})?\({number},{number}(?:,{number})?\)"
        if found := re.fullmatch(pattern, text.replace(" ", "")):
            q, n, d, w = (int(group or 0) for group in found.groups())
            if q != 1 and w <= n and not (w and q > 2):
                return Cell(n, d, w, q or 2)
        raise ValueError(f"'{text}' is not a cell such as A(17,6), A(17,6,7) or A_4(6,3)")

    @property
    def family(self) -> str:
        return "constant-weight" if self.w else "q-ary" if self.q > 2 else "binary"

    @property
    def parameters(self) -> list[str]:
        return [str(number) for number in (self.n, self.d, self.w) if number]

    def __str__(self) -> str:
        return f"A{f'_{self.q}' if self.q > 2 else ''}({','.join(self.parameters)})"

    @property
    def stem(self) -> str:
        """The name that certify gives its certificate, without the ending."""
        return "_".join(["cert", *[f"q{self.q}"] * (self.q > 2), *self.parameters])

    @property
    def arguments(self) -> list[str]:
        weight = ["--weight", str(self.w)] if self.w else []
        alphabet = ["--alphabet", str(self.q)] if self.q > 2 else []
        return [str(self.n), str(self.d), *weight, *alphabet]

    def table_order(self) -> tuple[str, int, int, int, int]:
        return self.family, self.q, self.d, self.n, self.w

    def normal(self) -> "Cell":
        """The equal cell that tables list: over two symbols d is even, and w is at most n/2."""
        n, d, w, q = self
        if q > 2:
            return self
        if 0 < w < n:
            return Cell(n, d + d % 2, min(w, n - w))
        return self if w else Cell(n + d % 2, d + d % 2)
