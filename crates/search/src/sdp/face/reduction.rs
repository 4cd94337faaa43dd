//! One side of a problem on a face of the cone, without dependent constraints.
//!
//! The exact problem is only restricted, never solved for its unknowns: elimination happens in
//! floating point, and the equations are made exact once, for the point that is rounded.

use std::borrow::Cow;

use kernel::exact::Rational;
use kernel::sdp::problem::{Problem, Side};
use numeric::Real;
use numeric::solver::Iterate;

use super::evident::{forced_by_constraints, forced_by_rows};
use super::restriction::Face;
use crate::exact::{Accumulator, Echelon, Row, complete, independent, transpose};
use crate::sdp::exact_blocks::NullVectors;
use crate::sdp::float::{Metric, Sparse, can_factor};
use crate::sdp::layout::Layout;
use crate::sdp::point::{Guess, Point, Start};

/// A problem, and a largest set of its Fᵢ that is linearly independent.
pub(crate) struct Original<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) layout: Layout,
    pub(crate) variables: Vec<usize>,
    /// Whether the equations ⟨Fᵢ,Y⟩ = cᵢ have any solution, PSD or not.
    pub(crate) consistent: bool,
}

impl<'a> Original<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let layout = Layout::new(&problem.blocks);
        let found = independent(
            &dual_equations(problem, 0..problem.cost.len()),
            layout.width(),
        );
        Self {
            problem,
            layout,
            variables: found.rows,
            consistent: found.contradiction.is_none(),
        }
    }

    /// An x with Σ xᵢFᵢ = F₀, if there is one.
    pub(crate) fn without_slack(&self) -> Option<Vec<Rational>> {
        let Problem {
            constraints,
            constant,
            ..
        } = self.problem;
        let flat = |matrix: &Vec<_>| self.layout.flatten(matrix, Rational::clone);
        let columns = Vec::from_iter(constraints.iter().chain([constant]).map(flat));
        let zeros = vec![Rational::default(); constraints.len()];
        complete(&transpose(&columns, self.layout.width()), zeros)
    }
}

/// ⟨Fᵢ,Y⟩ = cᵢ for the given i.
fn dual_equations(problem: &Problem, which: impl Iterator<Item = usize>) -> Vec<Row<Rational>> {
    let layout = Layout::new(&problem.blocks);
    let equation = |i: usize| {
        let mut row = layout.form(&problem.constraints[i]);
        row.push((layout.width(), problem.cost[i].clone()));
        row
    };
    which.map(equation).collect()
}

#[derive(Clone)]
pub(crate) struct Reduction<'a> {
    pub(crate) original: &'a Original<'a>,
    pub(crate) side: Side,
    pub(crate) face: Face,
    /// The faces that it was narrowed from, the largest first.
    pub(crate) earlier: Vec<Face>,
    /// The problem with its blocks restricted to the face, and all its constraints.
    pub(crate) problem: Cow<'a, Problem>,
    /// The constraints that are independent there. The other xᵢ are zero.
    pub(crate) variables: Vec<usize>,
    /// Independent equations: on the entries of Y, or on the `variables`.
    pub(crate) equations: Vec<Row<Rational>>,
}

/// A [`Reduction`] in floating point.
pub(crate) struct Floating<T> {
    pub(crate) program: Sparse<T>,
    /// Which of the reduction's variables the program has, and which the equations determine.
    pub(crate) free: Vec<usize>,
    pub(crate) determined: Vec<usize>,
}

impl<'a> Reduction<'a> {
    /// Returns `None` if no point on the face satisfies the equations.
    pub(crate) fn new(original: &'a Original<'a>, side: Side, face: Face) -> Option<Self> {
        let mut variables = original.variables.clone();
        let problem = match side {
            _ if face.codimension() == 0 => Cow::Borrowed(original.problem),
            Side::Primal => Cow::Owned(face.restrict_primal(original.problem)),
            Side::Dual => Cow::Owned(face.restrict_dual(original.problem)),
        };
        let (mut equations, width) = match side {
            Side::Primal => (
                face.primal_equations(original.problem, &variables),
                variables.len(),
            ),
            Side::Dual if original.consistent => {
                let width = Layout::new(&problem.blocks).width();
                (dual_equations(&problem, variables.iter().copied()), width)
            }
            Side::Dual => return None,
        };
        if face.codimension() > 0 {
            let found = independent(&equations, width);
            if found.contradiction.is_some() {
                return None;
            }
            equations = found
                .rows
                .iter()
                .map(|&i| std::mem::take(&mut equations[i]))
                .collect();
            if side == Side::Dual {
                variables = found.rows.iter().map(|&i| variables[i]).collect();
            }
        }
        Some(Self {
            original,
            side,
            face,
            earlier: Vec::new(),
            problem,
            variables,
            equations,
        })
    }

    pub(crate) fn whole(original: &'a Original<'a>, side: Side) -> Option<Self> {
        Self::new(original, side, Face::whole(&original.problem.blocks))
    }

    /// The primal on the whole cone, with its dependent variables too.
    pub(crate) fn of_every_variable(original: &'a Original<'a>) -> Option<Self> {
        Some(Self {
            variables: (0..original.problem.cost.len()).collect(),
            ..Self::whole(original, Side::Primal)?
        })
    }

    /// The side on the face that its data make evident, or `None` if that shows it infeasible.
    pub(crate) fn evident(original: &'a Original<'a>, side: Side) -> Option<Self> {
        let mut reduction = Self::whole(original, side)?;
        loop {
            let forced = match side {
                Side::Primal => forced_by_rows(&reduction.problem),
                Side::Dual => forced_by_constraints(&reduction.problem),
            };
            if forced.is_empty() {
                return Some(reduction);
            }
            reduction = reduction.narrowed(forced)?;
        }
    }

    /// The side on a smaller face, given by null vectors in this one's coordinates.
    pub(crate) fn narrowed(&self, vectors: NullVectors) -> Option<Self> {
        let face = self.face.narrowed(self.face.embed(vectors));
        let earlier = self.earlier.iter().chain([&self.face]).cloned().collect();
        Some(Self {
            earlier,
            ..Self::new(self.original, self.side, face)?
        })
    }

    /// Whether the equations leave the objective no freedom.
    pub(crate) fn has_constant_objective(&self) -> bool {
        let layout = Layout::new(&self.problem.blocks);
        let costs = self.variables.iter().map(|&i| self.problem.cost[i].clone());
        let (objective, width) = match self.side {
            Side::Primal => (costs.enumerate().collect(), self.variables.len()),
            Side::Dual => (layout.form(&self.problem.constant), layout.width()),
        };
        let mut rows = self.equations.clone();
        rows.push(objective);
        independent(&rows, width).rows.len() == self.equations.len()
    }

    /// Returns `None` if the equations are too near to dependent for the precision, or if the
    /// program is too large for it.
    pub(crate) fn floating<T: Real>(&self) -> Option<Floating<T>> {
        let program = Sparse::select(&self.problem, &self.variables);
        let floating = if self.side == Side::Dual || self.equations.is_empty() {
            Floating {
                program,
                free: (0..self.variables.len()).collect(),
                determined: Vec::new(),
            }
        } else {
            eliminate(program, &self.equations)?
        };
        can_factor(&floating.program).then_some(floating)
    }

    /// The part of a guess that belongs to this side, moved to the face.
    pub(crate) fn adopt<T: Real>(
        &self,
        floating: &Floating<T>,
        guess: &Guess<T>,
    ) -> Option<Start<T>> {
        let layout = &self.original.layout;
        let slack = guess.primal.as_ref().map(|(_, slack)| slack);
        let (point, opposite) = match self.side {
            Side::Dual => (
                Point::Dual(self.face.core(layout, guess.dual.as_ref()?)),
                slack,
            ),
            Side::Primal => {
                let (x, slack) = guess.primal.as_ref()?;
                let mut free: Vec<T> = floating
                    .free
                    .iter()
                    .map(|&i| x[self.variables[i]])
                    .collect();
                if self.variables.len() < x.len() {
                    // The variables that stay must make up for the dependent ones.
                    let program = &floating.program;
                    let lost = self
                        .face
                        .core(layout, slack)
                        .plus(-1.0, &program.slack(&free));
                    let change = Metric::new(program, lost.scalar(T::ONE)).fit(program, &lost);
                    free.iter_mut()
                        .zip(change)
                        .for_each(|(value, change)| *value += change);
                }
                (Point::Primal(free), guess.dual.as_ref())
            }
        };
        let prices = opposite.map(|matrix| self.face.diagonal(layout, matrix));
        Some(Start { point, prices })
    }

    /// This side's part of an iterate on its own floating program.
    pub(crate) fn start_at<T: Real>(
        &self,
        floating: &Floating<T>,
        iterate: &Iterate<T>,
    ) -> Start<T> {
        let (point, opposite) = match self.side {
            Side::Primal => (Point::Primal(iterate.x.clone()), &iterate.dual),
            Side::Dual => (Point::Dual(iterate.dual.clone()), &iterate.slack),
        };
        let prices = Some(floating.program.layout.diagonal(opposite));
        Start { point, prices }
    }
}

/// Substitutes for as many variables as there are equations.
fn eliminate<T: Real>(program: Sparse<T>, equations: &[Row<Rational>]) -> Option<Floating<T>> {
    let (count, width) = (program.cost.len(), program.layout.width());
    let convert =
        |row: &Row<Rational>| row.iter().map(|(i, a)| (*i, T::from_rational(a))).collect();
    let pivots = Echelon::new(
        &equations.iter().map(convert).collect::<Vec<Row<T>>>(),
        count,
    )
    .into_reduced();
    if pivots.len() < equations.len() {
        return None;
    }
    // Each matrix carries its cost as one more entry. F₀ comes last, like the right sides.
    let mut matrices = program.matrices;
    for (matrix, &cost) in matrices.iter_mut().zip(&program.cost) {
        matrix.push((width, cost));
    }
    matrices.push(program.constant);
    let mut terms = vec![Row::new(); count + 1];
    let mut is_free = vec![true; count];
    for pivot in &pivots {
        is_free[pivot.column] = false;
        for &(variable, coefficient) in &pivot.rest {
            terms[variable].push((pivot.column, coefficient));
        }
    }
    let mut sum = Accumulator::new(width + 1);
    let mut substituted = |variable: usize| {
        sum.load(&matrices[variable]);
        for (determined, coefficient) in &terms[variable] {
            sum.subtract(coefficient, &matrices[*determined]);
        }
        let mut matrix = sum.take();
        let cost = matrix.pop_if(|(index, _)| *index == width);
        (matrix, cost.map_or(T::ZERO, |(_, cost)| cost))
    };
    let free: Vec<usize> = (0..count).filter(|&i| is_free[i]).collect();
    let (constant, shift) = substituted(count);
    let (matrices, cost) = free.iter().map(|&i| substituted(i)).unzip();
    let mut program = Sparse::new(program.layout, cost, constant, matrices);
    program.offset = -shift;
    Some(Floating {
        program,
        free,
        determined: pivots.iter().map(|pivot| pivot.column).collect(),
    })
}
