"""From a model's rows to the problem that the checker sees, with an account of every guess."""

import math
from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from sdpcert import _native
from sdpcert._model.cancellation import Guesses
from sdpcert._model.cones import arrange
from sdpcert._model.form import cheapest_form, native_problem
from sdpcert._model.readout import Readout
from sdpcert._model.tables import Cones, Form, Known, Rows


def state(
    written: Rows, maximises: bool, rule: str, as_released: bool = False
) -> tuple[_native.Problem, Readout, Rows]:
    """`as_released` gives the problem that certificates of version 0.2 are about."""
    # Two measurements that agree may yet be of different numbers.
    joins = rule in ("meant", "exact") and not as_released
    rows, guesses = written, Guesses(sp.csr_array(written.table.shape), written.stand_ins)
    if written.sizes is not None:
        rows = replace(written, table=guesses.recover(written.table, written.sizes))
    cones = arrange(rows, None if written.sizes is None else guesses, joins)
    form, known = cheapest_form(rows, cones), Known(written.stand_ins)
    if guesses.errors.count_nonzero():
        known.errors = guesses.errors[np.append(form.stated, -1)] @ abs(form.unknowns)
    if as_released and guesses.doubt:
        known.share = f"1e{math.ceil(math.log10(guesses.doubt))}"
    # No radius covers a guess that drops an equation or picks the variables, so that is always stated.
    if guesses.moved and not _has_shape(written, joins, cones, form):
        known.guess = [guesses.fractions, guesses.zeros, guesses.mirrored], repr(guesses.moved)
    readout = Readout.of(rows, cones, form)
    readout.is_guessed = written.is_doubtful or guesses.moved > 0 or known.errors is not None
    readout.is_meant = rule != "exact"
    readout.is_irrational = written.stand_ins is not None and written.stand_ins.has_irrational
    return native_problem(form, maximises, rule, known), readout, rows


def _has_shape(rows: Rows, joins: bool, cones: Cones, form: Form) -> bool:
    own_cones = arrange(rows, None, joins)
    own = cheapest_form(rows, own_cones)
    pairs = (own_cones.mixing, cones.mixing), (own.unknowns, form.unknowns)
    return (
        (own.variables, own.constraints) == (form.variables, form.constraints)
        and np.array_equal(own.places, form.places)
        and all(a.shape == b.shape and (a - b).nnz == 0 for a, b in pairs)
    )
