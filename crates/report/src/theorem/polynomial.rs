//! A proof about polynomials, in words.

use formats::polynomial::write;
use itertools::Itertools;
use kernel::algebraic::polynomial::{Problem, Proof};
use kernel::exact::Round;
use kernel::sdp::model::Sense;

use super::known::{Known, add_bounds};
use super::{LONGEST_FRACTION, Precision, Wording, counted};

/// A longer part of a statement is only named.
const LONGEST_PART: usize = 400;
/// A bound that is not known to be the optimum is printed as a fraction up to this many characters.
const SHORT_FRACTION: usize = 9;

/// `x, y and z`
fn listed(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The parts of a statement about a problem.
pub struct Parts {
    pub objective: String,
    /// `real x and y with x^2 + y^2 <= 1`
    pub domain: String,
    is_abridged: bool,
}

impl Parts {
    pub fn new(problem: &Problem, longest: usize) -> Self {
        let mut is_abridged = false;
        let mut or_else = |full: String, brief: String| {
            is_abridged |= full.len() > longest;
            if full.len() > longest { brief } else { full }
        };
        let terms = problem
            .objective
            .as_ref()
            .map_or(&Vec::new(), |own| &own.1)
            .clone();
        let brief = format!(
            "the objective, of {},",
            counted(terms.len(), "term", "terms")
        );
        let objective = or_else(write::polynomial(problem, &terms), brief);
        let (count, parties) = (problem.names.len(), write::parties(problem));
        let mut domain = match (&problem.parties, parties.len()) {
            (None, _) => or_else(
                format!("real {}", listed(&problem.names)),
                format!("real values of {count} variables"),
            ),
            (Some(_), number) => {
                let names = match number {
                    1 => listed(&problem.names),
                    _ => format!(
                        "{} (commuting across |)",
                        parties.iter().map(|party| party.join(" ")).join(" | ")
                    ),
                };
                let brief = format!(
                    "({count} of them, in {})",
                    counted(number, "party", "parties that commute")
                );
                format!("bounded self-adjoint operators {}", or_else(names, brief))
            }
        };
        let constraints = Vec::from_iter(
            problem
                .constraints
                .iter()
                .map(|own| write::constraint(problem, own)),
        );
        if !constraints.is_empty() {
            let brief = format!(
                "the problem's {}",
                counted(constraints.len(), "constraint", "constraints")
            );
            domain += &format!(" with {}", or_else(listed(&constraints), brief));
        }
        Self {
            objective,
            domain,
            is_abridged,
        }
    }
}

/// The words for `known`, which is what checking this proof gave.
pub fn wording(problem: &Problem, proof: &Proof, known: &Known, precision: Precision) -> Wording {
    words(problem, proof, known, precision, LONGEST_PART)
}

/// The same with every polynomial written out.
pub fn full_wording(
    problem: &Problem,
    proof: &Proof,
    known: &Known,
    precision: Precision,
) -> Wording {
    words(problem, proof, known, precision, usize::MAX)
}

fn words(
    problem: &Problem,
    proof: &Proof,
    known: &Known,
    precision: Precision,
    longest: usize,
) -> Wording {
    let Parts {
        objective,
        domain,
        is_abridged,
    } = Parts::new(problem, longest);
    let (mut theorem, bounds) = (Wording::default(), known.bounds());
    let sense = problem.objective.as_ref().map(|own| own.0);
    let (optimum, relation, round, [by_identity, by_point], [near, far]) = match sense {
        Some(Sense::Max) => (
            "supremum",
            "<=",
            Round::Up,
            [bounds[1], bounds[0]],
            ["upper", "lower"],
        ),
        _ => ("infimum", ">=", Round::Down, bounds, ["lower", "upper"]),
    };
    let squares = proof
        .identity
        .iter()
        .flat_map(|own| &own.squares)
        .map(|(_, gram)| gram.basis.len());
    let identity = format!(
        "an identity with {}",
        counted(squares.sum(), "square", "squares")
    );
    let enclosure = precision.between_reals(bounds, "optimum");
    add_bounds(&mut theorem.fields, bounds);
    let (statement, detail) = match (known, by_identity, by_point) {
        (Known::Infeasible(_), ..) => {
            theorem.fields.add("infeasible", "primal");
            (
                format!("there are no {domain}"),
                format!("the problem is infeasible: {identity} shows it"),
            )
        }
        (_, _, Some(_)) if sense.is_none() => {
            theorem.fields.add("feasible", "primal");
            (
                format!("there are {domain}"),
                "the problem is feasible: an exact point shows it".into(),
            )
        }
        (_, Some(bound), point) => {
            let longest = if point == Some(bound) {
                LONGEST_FRACTION
            } else {
                SHORT_FRACTION
            };
            let fraction = bound
                .as_fraction()
                .map(ToString::to_string)
                .filter(|text| text.len() <= longest);
            let bound = fraction.unwrap_or_else(|| precision.bound(bound, round));
            let rest = match point {
                Some(_) => " and an exact feasible point".into(),
                None => format!("; no feasible point is given, so no {far} bound is proved"),
            };
            let detail = format!("{enclosure}, by {identity}{rest}");
            (
                format!("{objective} {relation} {bound} for all {domain}"),
                detail,
            )
        }
        _ => (
            format!("{enclosure}, for the {optimum} of {objective} over all {domain}"),
            format!("an exact feasible point shows it; no {near} bound is proved"),
        ),
    };
    theorem.statement = statement;
    theorem.details.push(detail);
    theorem
        .details
        .extend(is_abridged.then(|| "`certify show` prints the problem in full".into()));
    theorem
}
