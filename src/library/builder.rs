//! Stating a problem in code.

use std::ops::Range;

use formats::conic::builder::Builder;
use formats::conic::model::{self, Coordinate, Label, Part, Place};
use formats::conic::restate::restate_coefficients;
use formats::input::excerpt;
use formats::meant::Known;
use formats::number::parse_number;
use formats::problem::recognise::{Format, Origin, Stated};
use kernel::exact::{Context, Rational};
use kernel::sdp::model::{Irrational, Recovered, Sense};
use report::real::Real;

use super::error::Error;
use super::problem::{Data, Problem};
use super::roots;

/// Where a group of variables or of constraints lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cone {
    /// Anywhere.
    Free,
    /// Each is at least 0.
    Nonnegative,
    /// Each is 0.
    Zero,
    /// The first is at least the norm of the others.
    Quadratic,
    /// They are the lower triangle of a PSD matrix, row by row. The size is the matrix's order.
    Psd,
}

/// Builds a problem: optimise an affine function of variables in cones, where further affine functions,
/// the constraints, lie in cones too. Variables and constraints are each counted from 0, scalar by scalar.
#[derive(Clone, Debug)]
pub struct ProblemBuilder {
    sense: Sense,
    variables: Groups,
    constraints: Groups,
    /// Each with its error, if that is known.
    terms: Vec<(Coordinate, Rational, Option<Rational>)>,
    /// Each with the terms that it multiplies.
    roots: Vec<(Real, Vec<(Coordinate, Rational)>)>,
    least_share: Option<Rational>,
    guess: Option<Recovered>,
}

#[derive(Clone, Debug, Default)]
struct Groups {
    parts: Vec<Part>,
    /// For each part, how many scalars it and the earlier ones have.
    ends: Vec<usize>,
}

impl Groups {
    fn add(&mut self, cone: Cone, size: usize, name: &str) -> Range<usize> {
        let cone = match cone {
            Cone::Free => model::Cone::Free,
            Cone::Nonnegative => model::Cone::Nonnegative,
            Cone::Zero => model::Cone::Zero,
            Cone::Quadratic => model::Cone::Quadratic,
            Cone::Psd => model::Cone::Psd,
        };
        let part = Part {
            cone,
            size,
            label: Label::Given(name.to_owned()),
        };
        let start = self.ends.last().copied().unwrap_or(0);
        let end = start.saturating_add(part.place_count());
        self.parts.push(part);
        self.ends.push(end);
        start..end
    }

    fn place(&self, index: usize, what: &str) -> Result<Place, Error> {
        let part = self.ends.partition_point(|&end| end <= index);
        let cone = self
            .parts
            .get(part)
            .ok_or_else(|| Error::unreadable(format_args!("there is no {what} {index}")))?
            .cone;
        let rank = index.strict_sub(self.ends[..part].last().copied().unwrap_or(0));
        if !cone.is_matrix() {
            return Ok(Place::entry(part, rank));
        }
        let row = rank
            .saturating_mul(8)
            .saturating_add(1)
            .isqrt()
            .strict_sub(1)
            / 2;
        Ok(Place::at(
            part,
            row,
            rank.strict_sub(row.strict_mul(row.strict_add(1)) / 2),
        ))
    }
}

impl ProblemBuilder {
    /// For a problem that minimises its objective.
    pub fn minimise() -> Self {
        Self {
            sense: Sense::Min,
            variables: Groups::default(),
            constraints: Groups::default(),
            terms: Vec::new(),
            roots: Vec::new(),
            least_share: None,
            guess: None,
        }
    }

    /// For a problem that maximises its objective.
    pub fn maximise() -> Self {
        Self {
            sense: Sense::Max,
            ..Self::minimise()
        }
    }

    /// Adds a group of variables, and returns their numbers.
    pub fn variables(&mut self, cone: Cone, size: usize, name: &str) -> Range<usize> {
        self.variables.add(cone, size, name)
    }

    /// Adds a group of constraints, each 0 so far, and returns their numbers.
    pub fn constraints(&mut self, cone: Cone, size: usize, name: &str) -> Range<usize> {
        self.constraints.add(cone, size, name)
    }

    /// Adds `value` times a variable, or else a constant, to a constraint, or else to the objective.
    /// The value is an integer, a fraction `p/q` or a decimal.
    pub fn add(
        &mut self,
        constraint: Option<usize>,
        variable: Option<usize>,
        value: &str,
    ) -> Result<(), Error> {
        self.add_within(constraint, variable, value, None)
    }

    /// The same for a value that is within `error` of the true one, if that is given. With the error `0`
    /// it is exact under every rule. Any other is covered by a radius or stated as a guess, unless the
    /// rule is [`Data::Exact`].
    pub fn add_within(
        &mut self,
        constraint: Option<usize>,
        variable: Option<usize>,
        value: &str,
        error: Option<&str>,
    ) -> Result<(), Error> {
        let at = self.coordinate(constraint, variable)?;
        self.terms
            .push((at, number(value)?, error.map(size).transpose()?));
        Ok(())
    }

    /// Names a real algebraic number for [`Self::add_times_root`]: the only root, `between` two fractions, of
    /// the polynomial with these coefficients, the constant first.
    ///
    /// ```
    /// use sdpcert::{Cone, Data, ProblemBuilder};
    ///
    /// let mut builder = ProblemBuilder::minimise();
    /// let x = builder.variables(Cone::Nonnegative, 1, "x").start;
    /// let root = builder.root(&["-2", "0", "1"], ["1", "2"])?;
    /// builder.add_times_root(None, Some(x), "3", root)?; // the objective is 3·√2·x
    /// builder.finish(&Data::Exact)?;
    /// # Ok::<(), sdpcert::Error>(())
    /// ```
    pub fn root(&mut self, polynomial: &[&str], between: [&str; 2]) -> Result<usize, Error> {
        let coefficients = polynomial.iter().map(|text| number(text));
        let between = [number(between[0])?, number(between[1])?];
        let real = roots::real(coefficients.collect::<Result<_, _>>()?, between)?;
        let known = self.roots.iter().position(|(other, _)| *other == real);
        Ok(known.unwrap_or_else(|| {
            self.roots.push((real, Vec::new()));
            self.roots.len().strict_sub(1)
        }))
    }

    /// As [`Self::add`], for `value` times a root. That is exact under every rule, and no search takes a
    /// problem which also has a number with a radius.
    pub fn add_times_root(
        &mut self,
        constraint: Option<usize>,
        variable: Option<usize>,
        value: &str,
        root: usize,
    ) -> Result<(), Error> {
        let (at, value) = (self.coordinate(constraint, variable)?, number(value)?);
        match self.roots.get_mut(root) {
            Some((Real::Fraction(own), _)) => self.terms.push((at, value * &*own, Some(0.into()))),
            Some((_, terms)) => terms.push((at, value)),
            None => return Err(Error::unreadable(format_args!("there is no root {root}"))),
        }
        Ok(())
    }

    fn coordinate(
        &self,
        constraint: Option<usize>,
        variable: Option<usize>,
    ) -> Result<Coordinate, Error> {
        let constraint = constraint.map(|index| self.constraints.place(index, "constraint"));
        let variable = variable.map(|index| self.variables.place(index, "variable"));
        Ok(Coordinate {
            constraint: constraint.transpose()?,
            variable: variable.transpose()?,
        })
    }

    /// Makes each radius of the rule at least this share of its row's largest, as version 0.2 did for
    /// a Python model whose sums lost digits.
    pub fn widen(&mut self, share: &str) -> Result<(), Error> {
        self.least_share = Some(size(share)?);
        Ok(())
    }

    /// Has every theorem state a guess that gave the problem its shape: so many numbers were taken for
    /// simpler ones, for 0, and for their mirror images, and none moved further than `moved`.
    pub fn assume(
        &mut self,
        [fractions, zeros, mirrored]: [usize; 3],
        moved: &str,
    ) -> Result<(), Error> {
        let moved = Some(size(moved)?);
        self.guess = Some(Recovered {
            fractions,
            zeros,
            mirrored,
            moved,
        });
        Ok(())
    }

    /// The problem, with its numbers read by this rule.
    pub fn finish(mut self, data: &Data) -> Result<Problem, Error> {
        let (data, context) = (data.rule()?, &Context::unlimited());
        let mut builder = Builder::new(0, context);
        builder.conic.sense = self.sense;
        for Part { cone, size, label } in self.variables.parts {
            builder
                .variable(cone, size, label)
                .map_err(Error::unreadable)?;
        }
        for Part { cone, size, label } in self.constraints.parts {
            builder
                .constraint(cone, size, label)
                .map_err(Error::unreadable)?;
        }
        // In the order of their values, so that one problem has one form.
        self.roots.sort_by(|a, b| a.0.cmp(&b.0));
        let (mut constants, mut parts) = (Vec::new(), Vec::new());
        for (real, terms) in self.roots {
            let conic = builder.conic.clone();
            let mut part = Builder { conic, context };
            for (at, value) in terms {
                (part.add(at.constraint, at.variable, value)).map_err(Error::unreadable)?;
            }
            let part = part.finish().map_err(Error::unreadable)?;
            if !part.coefficients.is_empty() {
                constants.extend(roots::canonical(&real));
                parts.push(part);
            }
        }
        let mut known = Known {
            least_share: self.least_share,
            ..Known::default()
        };
        for (at, _, error) in &self.terms {
            if let Some(error) = error {
                *known.errors.entry(*at).or_default() += error;
            }
        }
        for (at, value, error) in self.terms {
            // A sum is exact only if all its terms are.
            if error.is_none() && known.is_exact(&at) {
                known.errors.remove(&at);
            }
            builder
                .add(at.constraint, at.variable, value)
                .map_err(Error::unreadable)?;
        }
        let origin = |conic| Origin {
            conic,
            format: Format::Built,
        };
        let prepared = builder
            .finish()
            .and_then(|conic| origin(conic).prepare(context));
        let mut prepared = prepared.map_err(Error::unreadable)?;
        prepared.known = known;
        let mut reading = prepared
            .restate(&data, context)
            .map_err(Error::unreadable)?;
        self.guess.inspect(|guess| reading.assume(guess));
        for (constant, part) in constants.into_iter().zip(&parts) {
            let (numbers, view) = restate_coefficients(part, &part.coefficients, prepared.side);
            reading.add_irrational(Irrational {
                constant,
                numbers,
                offset: view.offset,
            });
        }
        Ok(Problem {
            irrational: parts,
            written_view: reading.model.view.clone(),
            stated: Stated::Sdp(reading.into()),
            origin: Some(origin(prepared.conic)),
        })
    }
}

fn number(text: &str) -> Result<Rational, Error> {
    parse_number(text)
        .map_err(|cause| Error::unreadable(format_args!("'{}': {cause}", excerpt(text))))
}

fn size(text: &str) -> Result<Rational, Error> {
    let negative = || Error::unreadable(format_args!("'{}' is negative", excerpt(text)));
    Some(number(text)?)
        .filter(|size| *size >= 0)
        .ok_or_else(negative)
}
