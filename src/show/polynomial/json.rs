//! The identity and the point for programs, as `docs/spec/certify-json.md` describes them.

use kernel::algebraic::identity::{Factor, Multiple};
use kernel::algebraic::polynomial::{Terms, Word};
use kernel::algebraic::{Gram, Number};
use report::Fields;
use serde_json::{Value, json};

use super::Written;
use crate::show::numbers::{field_to_json, to_json as number};

fn rows(rows: &[Vec<Number>]) -> Value {
    rows.iter()
        .map(|row| Value::from_iter(row.iter().map(number)))
        .collect()
}

impl Written {
    fn word(&self, word: &Word) -> Value {
        word.iter()
            .map(|&a| self.problem.names[a].as_str())
            .collect()
    }

    fn terms(&self, terms: &Terms<Number>) -> Value {
        terms
            .iter()
            .map(|(word, value)| json!([self.word(word), number(value)]))
            .collect()
    }

    pub(in crate::show) fn add_fields(&self, fields: &mut Fields) {
        fields.add("field", field_to_json(&self.field));
        let squares = |(factor, gram): &(Factor, Gram<Word>)| {
            let times = match factor {
                Factor::Objective => json!("objective"),
                Factor::One => Value::Null,
                Factor::Constraint(index) => json!(index + 1),
            };
            let basis = Value::from_iter(gram.basis.iter().map(|own| self.terms(own)));
            json!({"times": times, "basis": basis, "lower": rows(gram.core.lower_rows())})
        };
        let multiple = |own: &Multiple| json!({"left": self.terms(&own.left), "constraint": own.constraint + 1, "adjoint": own.is_adjoint, "right": self.word(&own.right)});
        if let Some(identity) = &self.proof.identity {
            fields.add("identity_latex", self.identity_in_latex(identity));
            fields.add("gamma", self.bound.as_ref().map(number));
            fields.add(
                "squares",
                Value::from_iter(identity.squares.iter().map(squares)),
            );
            fields.add(
                "multiples",
                Value::from_iter(identity.multiples.iter().map(multiple)),
            );
        }
        if let Some(point) = &self.proof.point {
            let is_real = self.problem.parties.is_none();
            let value = |own: &Vec<Vec<Number>>| {
                if is_real {
                    number(&own[0][0])
                } else {
                    rows(own)
                }
            };
            fields.add(
                "point",
                Value::from_iter(
                    self.problem
                        .names
                        .iter()
                        .zip(point.values.iter().map(value)),
                ),
            );
            fields.add(
                "weights",
                (!is_real).then(|| Value::from_iter(point.weights.iter().map(number))),
            );
        }
    }
}
