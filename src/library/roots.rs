//! The irrational constants of a problem that is stated in code.

use formats::number::parse_number;
use kernel::algebraic::{Field, Number, Rejection, Root};
use kernel::exact::{Context, Rational, Round};
use malachite_base::polynomial::Polynomial;
use report::real::Real;

use super::error::Error;

pub(super) fn real(coefficients: Vec<Rational>, [low, high]: [Rational; 2]) -> Result<Real, Error> {
    let root = Root {
        polynomial: Number::from_coefficients_asc(coefficients),
        low,
        high,
    };
    Real::of(&Number::x(), &root, &Context::unlimited()).map_err(|cause| match cause {
        Rejection::Limit(limit) => Error::unreadable(limit),
        Rejection::NoSignChange => {
            Error::unreadable("a root's polynomial does not change its sign on the interval")
        }
        _ => Error::unreadable("a root's interval is too wide to show that it holds just one"),
    })
}

/// With the first interval of 2, 4, 8… digits that will do. So it does not depend on the one that was given.
pub(super) fn canonical(real: &Real) -> Option<Root> {
    let Real::Root(given, _) = real else {
        return None;
    };
    let with_digits = |power: u32| {
        let end = |round| parse_number(&real.rounded(1 << power, round)).ok();
        let root = Root {
            polynomial: given.polynomial.clone(),
            low: end(Round::Down)?,
            high: end(Round::Up)?,
        };
        Field::new(&root, &Context::unlimited()).ok()?;
        Some(root)
    };
    Some((1..12).find_map(with_digits).unwrap_or((**given).clone()))
}
