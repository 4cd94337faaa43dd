"""The choice of variables, which decides how many equations the solver has.

With free unknowns it has one for each unknown. If instead each cone is a variable, it has one for
each coordinate, but for those that are just an unknown: that unknown is read off the cone.
Every factor in these changes is a power of two, and no two coefficients are added, so none is rounded.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from sdpcert import _native
from sdpcert._algebraic import Algebraic, Product, root
from sdpcert._model.cones import first_equal_rows
from sdpcert._model.tables import Cones, Form, Group, Indices, Known, Rows
from sdpcert._numbers import to_text


@dataclass
class _Plan:
    """For a cone as a variable: the coordinates that fix it, and each as a mean of its entries."""

    coordinates: Indices
    entries: Indices
    signs: NDArray[np.float64]


def cheapest_form(rows: Rows, cones: Cones) -> Form:
    table = sp.csr_array(sp.vstack([cones.table, rows.table[[-1]]]))
    # Unknowns with equal columns, such as mirrored entries that are never told apart, are made equal.
    first = np.append(first_equal_rows(sp.csr_array(table[:, :-1].T), False), table.shape[1] - 1)
    kept, column_of = np.unique(first, return_inverse=True)
    shares = _shares(column_of)
    merging = _matrix(np.arange(first.size), column_of, shares, (first.size, kept.size))
    table = table[:, kept]

    plans = {
        n: _plan(group, places, table)
        for n, (group, places) in enumerate(zip(cones.groups, cones.places, strict=True))
        if group.cone != "zero"
    }
    defining = _defining(
        table, [plans[n] for n in sorted(plans, key=lambda n: cones.groups[n].cone != "psd")]
    )
    equations = sum(
        plans[n].coordinates.size if n in plans else places.size
        for n, places in enumerate(cones.places)
    )
    if equations - np.count_nonzero(defining >= 0) >= kept.size - 1:
        plans, defining = {}, np.full(kept.size - 1, -1)
    form = _substitute(
        table,
        cones,
        plans,
        defining,
        _owners(rows)[kept[:-1]],
        [item.name for item in rows.variables],
    )
    form.unknowns = merging @ form.unknowns
    form.embedding = form.embedding @ _matrix(
        column_of, np.arange(first.size), np.ones(first.size), (kept.size, first.size)
    )
    return form


def native_problem(
    form: Form, maximises: bool, rule: str, known: Known | None = None
) -> _native.Problem:
    terms, known = sp.coo_array(form.table), known or Known()
    rows, columns = terms.row.tolist(), terms.col.tolist()
    numbers, errors = list(map(repr, terms.data.tolist())), {}
    products: dict[Product, list[tuple[int, Fraction]]] = {}
    if known.stand_ins is not None:
        for index, number in enumerate(map(known.stand_ins.number, terms.data.tolist())):
            if isinstance(number, Algebraic):
                for product, weight in number.terms.items():
                    products.setdefault(product, []).append((index, weight))
                number = number.terms.get(None, Fraction(0))
            if isinstance(number, Fraction):
                numbers[index], errors[index] = to_text(number), "0"
    if known.errors is not None:
        slack = sp.coo_array(known.errors)
        errors |= dict(enumerate(map(repr, slack.data.tolist()), len(numbers)))
        rows, columns = rows + slack.row.tolist(), columns + slack.col.tolist()
        numbers += ["0"] * slack.nnz
    # The objective's row and the constants' column are the last.
    at = [
        ((np.array(index, dtype=np.intp) + 1) % size - 1).tolist()
        for index, size in zip((rows, columns), terms.shape, strict=True)
    ]
    parts = form.variables, form.constraints, (at[0], at[1], numbers)
    irrational = [
        (*root(product), [(at[0][n], at[1][n], to_text(weight)) for n, weight in weights])
        for product, weights in products.items()
        if product is not None
    ]
    return _native.Problem(maximises, *parts, rule, (errors, known.share, known.guess), irrational)


def _shares(column_of: Indices) -> NDArray[np.float64]:
    """A pair halves its sum. Of more, the first has it all, since a third is no double."""
    counts = np.bincount(column_of)[column_of]
    is_first = np.zeros(column_of.size, dtype=bool)
    is_first[np.unique(column_of, return_index=True)[1]] = True
    return np.where(counts == 2, 0.5, is_first.astype(float))


def _matrix(
    rows: Indices, columns: Indices, values: NDArray[np.float64], shape: tuple[int, int]
) -> sp.csr_array:
    matrix = sp.csr_array((values, (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix


def _owners(rows: Rows) -> Indices:
    """The user's variable that each unknown belongs to, or the number of those for CVXPY's own."""
    of_row = np.full(rows.table.shape[0], -1)
    for number, item in enumerate(rows.variables):
        for part in item.parts:
            of_row[part] = number
    terms = sp.coo_array(rows.table)
    owners, is_named = np.full(terms.shape[1], len(rows.variables)), of_row[terms.row] >= 0
    owners[terms.col[is_named]] = of_row[terms.row[is_named]]
    return owners


def _plan(group: Group, places: Indices, table: sp.csr_array) -> _Plan:
    """If S is PSD, so is the nearest matrix of the form [[A, −B], [B, A]]. So S need not have that form."""
    if group.cone == "psd" and group.size % 2 == 0:
        half = group.size // 2
        square = np.zeros((group.size, group.size), dtype=np.intp)
        square[np.tril_indices(group.size)] = places
        square = np.maximum(square, square.T)
        a, b = np.tril_indices(half), np.tril_indices(half, -1)
        real = [square[:half, :half][a], square[half:, half:][a]]
        imag = [square[half:, :half][b], square[:half, half:][b]]
        entries = np.hstack([real, imag])
        signs = np.hstack([np.ones((2, a[0].size)), np.ones((2, b[0].size)) * [[1], [-1]]])
        mismatch = table[entries[0]] - sp.diags_array(signs[1]) @ table[entries[1]]
        if mismatch.nnz == 0 and table[square[half:, :half].diagonal()].nnz == 0:
            return _Plan(entries[0], entries, signs)
    return _Plan(places, np.array([places, places]), np.ones((2, places.size)))


def _defining(table: sp.csr_array, plans: list[_Plan]) -> Indices:
    """For each unknown, the first coordinate that is a power of two times it, or −1."""
    candidates = np.concatenate([np.zeros(0, np.intp), *(plan.coordinates for plan in plans)])
    candidates = candidates[np.diff(table.indptr)[candidates] == 1]
    columns, factors = table.indices[table.indptr[candidates]], table.data[table.indptr[candidates]]
    is_plain = np.isin(abs(factors), (0.5, 1, 2)) & (columns < table.shape[1] - 1)
    defined, first = np.unique(columns[is_plain], return_index=True)
    defining = np.full(table.shape[1] - 1, -1)
    defining[defined] = candidates[is_plain][first]
    return defining


def _substitute(
    table: sp.csr_array,
    cones: Cones,
    plans: dict[int, _Plan],
    defining: Indices,
    owners: Indices,
    names: list[str],
) -> Form:
    count, width = table.shape[0] - 1, table.shape[1]
    is_defining = np.zeros(count, dtype=bool)
    is_defining[defining[defining >= 0]] = True
    variables, constraints = [], []
    none = np.zeros(0, np.intp)
    in_variables, in_constraints = [none], [none]
    for number, (group, places) in enumerate(zip(cones.groups, cones.places, strict=True)):
        absorbed, rest, cone = none, places, group.cone
        if number in plans and cone == "nonnegative":
            absorbed, rest = places[is_defining[places]], places[~is_defining[places]]
            variables += [group._replace(size=absorbed.size)] if absorbed.size else []
        elif number in plans:
            coordinates = plans[number].coordinates
            absorbed, rest, cone = places, coordinates[~is_defining[coordinates]], "zero"
            variables.append(group)
        if rest.size:
            constraints.append(Group(cone, group.size if cone == "psd" else rest.size, group.name))
        in_variables.append(absorbed)
        in_constraints.append(rest)
    absorbed, stated = np.concatenate(in_variables), np.concatenate(in_constraints)

    free = np.flatnonzero(defining < 0)
    free = free[np.argsort(owners[free], kind="stable")]
    sizes = np.bincount(owners[free], minlength=len(names) + 1).tolist()
    variables += [
        Group("free", size, name)
        for name, size in zip([*names, "auxiliary"], sizes, strict=True)
        if size
    ]
    length = absorbed.size + free.size

    places = np.full(count, -1)
    places[absorbed] = np.arange(absorbed.size)
    means = _means(list(plans.values()), places, (count + 1, length + 1))
    defined = np.flatnonzero(defining >= 0)
    factors = table.data[table.indptr[defining[defined]]]
    unknowns = _matrix(defined, defining[defined], 1 / factors, (width, count + 1)) @ means
    unchanged = np.append(free, width - 1)
    carrying = _matrix(
        unchanged,
        np.arange(absorbed.size, length + 1),
        np.ones(unchanged.size),
        (width, length + 1),
    )
    unknowns = unknowns + carrying

    listed = np.append(stated, count)
    embedding = sp.vstack([table[absorbed], sp.csr_array(carrying.T)[absorbed.size : length]])
    own = np.flatnonzero(places[stated] < 0)
    places[stated[own]] = length + own
    of_absorbed = _matrix(
        np.arange(absorbed.size), absorbed, np.ones(absorbed.size), (length + 1, count)
    )
    weights = means[stated].sign() @ of_absorbed + _matrix(
        own, stated[own], np.ones(own.size), (stated.size, count)
    )
    return Form(
        variables,
        constraints,
        table[listed] @ unknowns - means[listed],
        unknowns,
        sp.csr_array(embedding),
        places,
        weights,
        stated,
    )


def _means(plans: list[_Plan], places: Indices, shape: tuple[int, int]) -> sp.csr_array:
    """The coordinates of the cones that are variables, in those variables."""
    plans = [_Plan(np.zeros(0, np.intp), np.zeros((2, 0), np.intp), np.zeros((2, 0))), *plans]
    rows = np.tile(np.concatenate([plan.coordinates for plan in plans]), 2)
    columns = places[np.hstack([plan.entries for plan in plans]).ravel()]
    values = np.hstack([plan.signs for plan in plans]).ravel() / 2
    return _matrix(rows[columns >= 0], columns[columns >= 0], values[columns >= 0], shape)
