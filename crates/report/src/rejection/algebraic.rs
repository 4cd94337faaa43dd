//! Why a proof with algebraic numbers has not been accepted, in the words of its problem.

use formats::input::excerpt;
use formats::polynomial::write;
use kernel::algebraic::{Place, Rejection, Subject};
use kernel::exact::{Rational, Round, significant};
use kernel::sdp::problem::from_one;

pub fn of_algebraic(rejection: &Rejection, subject: Option<&Subject>) -> String {
    let at = |place| place_in_words(place, subject);
    let about =
        |value: &Rational| significant(value, 3, if *value < 0 { Round::Down } else { Round::Up });
    match rejection {
        Rejection::Limit(limit) => limit.to_string(),
        Rejection::Malformed("denominator") => "an identity in operators can have no denominator".into(),
        Rejection::Malformed("constraint") => {
            "the identity has squares times what is no inequality, or a multiple of what is no equation".into()
        }
        Rejection::Malformed(part) => format!("the certificate does not fit its problem, in its {part}"),
        Rejection::NoSignChange => "the polynomial of an algebraic number does not change sign on its interval".into(),
        Rejection::NotIsolated => {
            "the interval of an algebraic number may hold several roots: the derivative is not shown to keep its sign".into()
        }
        Rejection::NotZero(place, amount) => format!("{} is off by about {}", at(place), about(amount)),
        Rejection::Sign(place, amount) => {
            format!("{} is not shown to hold: what must be positive, or 0 where that will do, is about {}", at(place), about(amount))
        }
        Rejection::NotPsd(place, cause) => format!("{}, less a margin for any irrational entries, {cause}", at(place)),
        Rejection::NotSelfAdjoint(place) => format!("at the point, {} is not self-adjoint", at(place)),
        Rejection::NoProof(claim) => format!("{claim} is claimed, but nothing is given that could prove it"),
    }
}

fn place_in_words(place: &Place, subject: Option<&Subject>) -> String {
    let word = |word: &[usize]| match subject {
        Some(Subject::Polynomial(problem)) => excerpt(&write::word(problem, word)),
        _ => format!("the letters {word:?}"),
    };
    match place {
        Place::Claim(claim) => format!("the claim {claim}"),
        Place::Constant(index) => format!("the definition of constant {}", from_one(*index)),
        Place::Constraint(index) => format!("constraint {}", from_one(*index)),
        Place::Dual(index) => format!("block {} of Y", from_one(*index)),
        Place::Slack(index) => format!("block {} of the slack matrix", from_one(*index)),
        Place::Squares(index) => format!("the matrix of sum of squares {}", from_one(*index)),
        Place::Coefficient(own) => format!("the identity's coefficient of {}", word(own)),
        Place::Weight(index) => format!("the sign of weight {}", from_one(*index)),
        Place::Letter(letter) => word(&[*letter]),
        Place::Commutator(a, b) => {
            format!("the equation {} = {}", word(&[*a, *b]), word(&[*b, *a]))
        }
        Place::Objective => "the objective".into(),
    }
}
