//! The identity and the point for programs, as `docs/spec/certify-json.md` describes them.

use kernel::algebraic::identity::{Factor, Multiple};
use kernel::algebraic::polynomial::{Terms, Word};
use kernel::algebraic::{Gram, Number};
use report::Fields;
use serde_json::{Value, json};

use super::Written;
use crate::show::numbers::{field_to_json, reduced, to_json};

impl Written {
    fn value(&self, number: &Number) -> Value {
        to_json(&reduced(number, &self.field))
    }

    fn word(&self, word: &Word) -> Value {
        word.iter()
            .map(|&a| self.problem.names[a].as_str())
            .collect()
    }

    fn terms(&self, terms: &Terms<Number>) -> Value {
        terms
            .iter()
            .map(|(word, value)| json!([self.word(word), self.value(value)]))
            .collect()
    }

    pub(in crate::show) fn add_fields(&self, fields: &mut Fields) {
        let number = |own: &Number| self.value(own);
        let rows = |rows: &[Vec<Number>]| {
            Value::from_iter(
                rows.iter()
                    .map(|row| Value::from_iter(row.iter().map(number))),
            )
        };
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
        // Few programs could factor an irrational matrix themselves.
        if let Some(identity) = &self.cut_identity(u64::MAX) {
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
