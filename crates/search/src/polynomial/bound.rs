//! One relaxation, solved and turned into an identity.

use std::rc::Rc;

use formats::number::parse_number;
use kernel::Certificate;
use kernel::algebraic::Number;
use kernel::algebraic::identity::Identity;
use kernel::algebraic::point::Point;
use kernel::exact::{Round, significant};
use malachite_base::polynomial::Polynomial;

use super::algebra::Algebra;
use super::finish::is_feasible;
use super::identity::{Points, identity, shrink_towards_origin};
use super::relaxation::{LARGE, Relaxation, Room};
use super::strategy::strategy;
use crate::algebraic;
use crate::answers::Answer;
use crate::sdp::{self, NoCertificate, Options, Precision, Progress};

/// A tolerance that double-double may not reach.
const DEMANDING: f64 = 1e-12;

pub(super) struct Bound<'a> {
    pub(super) algebra: Algebra<'a>,
    pub(super) relaxation: Rc<Relaxation>,
    pub(super) identity: Identity,
    /// On what is minimised. There is none if the identity shows that no point is feasible.
    pub(super) value: Option<Number>,
    /// Whether that is the relaxation's optimum.
    pub(super) is_exact: bool,
    pub(super) x: Option<Vec<Number>>,
    /// Operators that attain the bound.
    pub(super) point: Option<Point>,
}

impl Bound<'_> {
    pub(super) fn float(&self) -> f64 {
        self.value
            .as_ref()
            .map_or(f64::INFINITY, |value| self.algebra.field.float(value))
    }

    pub(super) fn in_words(&self) -> String {
        match (self.value.is_some(), self.algebra.maximises()) {
            (false, _) => "no point is feasible".into(),
            (true, false) => format!("lower bound {}", self.float()),
            (true, true) => format!("upper bound {}", -self.float()),
        }
    }

    /// With the identity of a lower degree, if that proves the same in the same field.
    pub(super) fn with_shorter(self, earlier: Option<Self>) -> Self {
        let fits = |own: &Self| {
            own.algebra.field.degree() == 1
                || own.algebra.field.root.polynomial == self.algebra.field.root.polynomial
        };
        match earlier.filter(|own| {
            fits(own) && own.value == self.value && (own.float() - self.float()).abs() < 1e-12
        }) {
            Some(earlier) => Self {
                identity: earlier.identity,
                ..self
            },
            None => self,
        }
    }
}

pub(super) struct Solver<'a> {
    pub(super) options: Options,
    pub(super) is_late: &'a (dyn Fn() -> bool + Sync),
    pub(super) progress: &'a mut dyn FnMut(Progress),
}

impl Solver<'_> {
    /// The width that is allowed to an enclosure about this value. It is absolute for what may well be 0.
    pub(super) fn slack(&self, value: f64) -> f64 {
        let tolerance = self.options.tolerance;
        tolerance
            * if value.abs() <= tolerance {
                1.0
            } else {
                value.abs()
            }
    }

    /// `None` if the relaxation has no identity that was found.
    pub(super) fn solve<'a>(
        &mut self,
        algebra: &Algebra<'a>,
        mut relaxation: Rc<Relaxation>,
        answer: Option<&Answer>,
        sharp: bool,
    ) -> Result<Option<Bound<'a>>, NoCertificate> {
        let points = match relaxation
            .model(algebra)
            .filter(|_| !relaxation.is_contradictory())
        {
            None => Some(Points {
                extension: None,
                x: None,
                y: Some(Vec::new()),
                is_ray: true,
            }),
            Some(model) => {
                // Many relaxations have no identity, and only just. In 384 bits it takes long to give them up.
                let is_demanding =
                    (sharp && self.options.sharp) || self.options.tolerance < DEMANDING;
                let options = Options {
                    finest: if is_demanding {
                        self.options.finest
                    } else {
                        Precision::DoubleDouble
                    },
                    sharp,
                    tolerance: 0.3 * self.options.tolerance,
                    ..self.options
                };
                // Unasked, a proof about real variables stays rational.
                let needs_field =
                    self.options.sharp || !algebra.commutes() || algebra.field.degree() > 1;
                let (reading, progress) = (&model.into(), &mut *self.progress);
                Points::of(match needs_field && (sharp || algebra.field.degree() > 1) {
                    true => {
                        algebraic::certify(reading, answer, &options, self.is_late, progress)?.0
                    }
                    false => Certificate::Sdp(
                        sdp::certify_reading(reading, answer, &options, self.is_late, progress)?.0,
                    ),
                })
            }
        };
        let Some(Points {
            extension,
            x,
            y: Some(y),
            is_ray,
        }) = points
        else {
            return Ok(None);
        };
        let was_rational = algebra.field.degree() == 1;
        let algebra = extension.map_or_else(
            || algebra.clone(),
            |(field, alpha)| algebra.extended(field, &alpha),
        );
        if !was_rational {
            // Its numbers are those of the old field. The same room gives the same blocks.
            let room = Room {
                size: relaxation.size(),
                ..LARGE
            };
            relaxation =
                Relaxation::new(&algebra, &relaxation.shape, room).map_or(relaxation, Rc::new);
        }
        let x = x.filter(|_| !is_ray);
        let upper = x.as_ref().and_then(|x| {
            let objective = algebra.product(&relaxation.denominator, &algebra.objective);
            relaxation.expectation(objective, x, &algebra).ok()
        });
        let digits = (2.5 - self.options.tolerance.log10()).ceil() as u64;
        let weakened = |value: &Number| match upper.as_ref() == Some(value) {
            true => value.clone(),
            false => rounded(&algebra, value, digits, Round::Down),
        };
        let Some((mut identity, mut value)) = identity(&algebra, &relaxation, y, is_ray, weakened)
        else {
            return Ok(None);
        };
        if let Some(value) = value.as_mut().filter(|_| relaxation.shape.power > 0) {
            shrink_towards_origin(
                &algebra,
                &mut identity,
                value,
                0.01 * self.options.tolerance,
            );
        }
        let is_exact = value.is_some() && value == upper;
        let point = x
            .as_ref()
            .filter(|_| is_exact && !algebra.commutes())
            .and_then(|x| strategy(&algebra, &relaxation, x));
        let point = point.filter(|point| is_feasible(&algebra, point, value.as_ref()));
        Ok(Some(Bound {
            algebra,
            relaxation,
            identity,
            value,
            is_exact,
            x,
            point,
        }))
    }
}

/// A short decimal on that side of the number.
pub(super) fn rounded(algebra: &Algebra, value: &Number, digits: u64, round: Round) -> Number {
    let mut near = algebra.field.fraction(value, 60);
    if value.len() > 1 {
        let doubt = &near >> 55u8;
        near += if (near > 0) == (round == Round::Up) {
            doubt
        } else {
            -doubt
        };
    }
    parse_number(&significant(&near, digits, round)).map_or_else(|_| value.clone(), Number::from)
}
