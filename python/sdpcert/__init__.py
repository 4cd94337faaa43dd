"""Exact proofs about semidefinite programs.

`certify` proves bounds on the optimum of a model or a problem file, and `verify` checks a saved proof.
`certifying` reaches models that a library hides, and `constant` and `Exact` give exact data.
`lower_bound` and `operator_bound` bound polynomials, `code` the size of a code, and `audit` judges a table.
`certify_all`, `export`, `convert` and `show` are the other jobs of the program `certify`.
"""

from sdpcert._audit import Audit, audit
from sdpcert._codes import code, export
from sdpcert._exact import Exact, constant
from sdpcert._intercept import certifying
from sdpcert._numbers import ComplexFraction
from sdpcert._polynomial import PolynomialBound, lower_bound, operator_bound
from sdpcert._proving import certify, certify_all, convert, show, verify
from sdpcert._request import Estimate, Written
from sdpcert._result import Cell, Result
from sdpcert.errors import DigitsWarning, Error, NotFound, Rejected, Unreadable, Unsupported

__all__ = [
    "Audit",
    "Cell",
    "ComplexFraction",
    "DigitsWarning",
    "Error",
    "Estimate",
    "Exact",
    "NotFound",
    "PolynomialBound",
    "Rejected",
    "Result",
    "Unreadable",
    "Unsupported",
    "Written",
    "audit",
    "certify",
    "certify_all",
    "certifying",
    "code",
    "constant",
    "convert",
    "export",
    "lower_bound",
    "operator_bound",
    "show",
    "verify",
]
