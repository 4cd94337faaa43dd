//! Block-diagonal matrices of rationals.

use kernel::exact::{Rational, Symmetric};
use kernel::sdp::problem::{Problem, Shape};
use kernel::sdp::proof::{DualBlock, Role};

use super::layout::Layout;
use crate::exact::{Row, weighted_sum};

/// Vectors that a matrix maps to zero, each with its block. In a second-order cone they are
/// members of the cone to which the point is orthogonal.
pub(super) type NullVectors = Vec<(usize, Row<Rational>)>;

/// Σ xᵢFᵢ − F₀ for the given pairs of i and xᵢ.
pub(crate) fn exact_slack<'a>(
    problem: &Problem,
    x: impl Iterator<Item = (usize, &'a Rational)>,
) -> Vec<DualBlock> {
    into_blocks(
        &Layout::new(&problem.blocks),
        slack_entries(problem, x, Role::Point),
    )
}

/// The same by the layout's indices, and without F₀ for a ray.
pub(super) fn slack_entries<'a>(
    problem: &Problem,
    x: impl Iterator<Item = (usize, &'a Rational)>,
    role: Role,
) -> Vec<Rational> {
    let layout = Layout::new(&problem.blocks);
    let mut entries = vec![Rational::default(); layout.width()];
    for entry in problem.constant.iter().filter(|_| role == Role::Point) {
        entries[layout.index((entry.block, entry.row, entry.column))] -= &entry.value;
    }
    for (variable, value) in x {
        for entry in &problem.constraints[variable] {
            entries[layout.index((entry.block, entry.row, entry.column))] += value * &entry.value;
        }
    }
    entries
}

/// The blocks with the given entries, in the order of the layout's indices.
pub(super) fn into_blocks(layout: &Layout, entries: Vec<Rational>) -> Vec<DualBlock> {
    let mut entries = entries.into_iter();
    let block = |shape: &Shape| match *shape {
        Shape::Full(order) => DualBlock::Full(Symmetric::from_fn(order, |_, _| {
            entries.next().unwrap_or_default()
        })),
        _ => DualBlock::Diagonal(entries.by_ref().take(shape.order()).collect()),
    };
    layout.shapes.iter().map(block).collect()
}

/// t² − ‖u‖², from the entries of (t, u) and their rows.
pub(super) fn cone_determinant<'a>(
    vector: impl Iterator<Item = (usize, &'a Rational)>,
) -> Rational {
    let (row, values): (Vec<usize>, Vec<&Rational>) = vector.unzip();
    let signed =
        |(&row, &value): (&usize, &&Rational)| if row == 0 { value.clone() } else { -value };
    let mirrored: Vec<Rational> = row.iter().zip(&values).map(signed).collect();
    weighted_sum(mirrored.iter().zip(values))
}

/// What a point orthogonal to this one maps to zero: vectors that span the range of each block. A
/// factored block must have a definite core.
pub(super) fn ranges(shapes: &[Shape], blocks: &[DualBlock]) -> NullVectors {
    let nonzero = |(_, value): &(usize, Rational)| *value != 0u32;
    let range = |shape: Shape, block: &DualBlock| -> Vec<Row<Rational>> {
        match block {
            DualBlock::Factored { basis, .. } | DualBlock::Squares { basis, .. } => basis.clone(),
            DualBlock::Diagonal(entries) if shape.is_second_order() => {
                let vector: Row<Rational> = entries
                    .iter()
                    .cloned()
                    .enumerate()
                    .filter(nonzero)
                    .collect();
                Vec::from_iter((!vector.is_empty()).then_some(vector))
            }
            DualBlock::Diagonal(entries) => entries
                .iter()
                .cloned()
                .enumerate()
                .filter(nonzero)
                .map(|entry| vec![entry])
                .collect(),
            DualBlock::Full(matrix) => {
                let indices = 0..matrix.order();
                let row = |i| {
                    indices
                        .clone()
                        .map(|j| (j, matrix.get(i, j).clone()))
                        .filter(nonzero)
                        .collect()
                };
                indices.clone().map(row).collect()
            }
        }
    };
    let tagged = |(index, block)| {
        range(shapes[index], block)
            .into_iter()
            .map(move |vector| (index, vector))
    };
    blocks.iter().enumerate().flat_map(tagged).collect()
}
