//! How the numbers of a field are spelled.

use kernel::algebraic::{Field, Number, Root};
use kernel::exact::{Context, Rational};
use malachite_base::num::conversion::traits::IsInteger;
use malachite_base::polynomial::Polynomial;
use report::real::{Real, polynomial_in};
use serde_json::{Value, json};

/// A certificate need not reduce its numbers, even where its field is the rationals and is not shown.
pub(super) fn reduced(number: &Number, field: &Root) -> Number {
    let context = &Context::unlimited();
    let remainder = || {
        Field::new(field, context)
            .ok()?
            .reduced(number.clone())
            .ok()
    };
    let is_long = number.len() >= field.polynomial.len();
    (is_long.then(remainder).flatten()).unwrap_or_else(|| number.clone())
}

/// A fraction in a string, or the list of its coefficients.
pub(super) fn to_json(number: &Number) -> Value {
    match number.len() {
        0 | 1 => number.coefficient(0).to_string().into(),
        _ => (number.to_coefficients_asc().iter())
            .map(Rational::to_string)
            .collect(),
    }
}

/// `None` for the rationals.
pub(super) fn field_to_json(field: &Root) -> Option<Value> {
    let between = [&field.low, &field.high].map(Rational::to_string);
    let is_proper = field.polynomial.len() > 2;
    is_proper.then(|| json!({"root_of": to_json(&field.polynomial), "between": between}))
}

/// The field's generator in formulas.
#[derive(Default)]
pub(super) struct Generator {
    name: String,
    /// The sentence that defines the name, if that is needed.
    pub(super) definition: Option<String>,
}

impl Generator {
    pub(super) fn of(field: &Root) -> Self {
        let square = match &field.polynomial.to_coefficients_asc()[..] {
            [constant, middle, lead] if *middle == 0 && field.low >= 0 => Some(-constant / lead),
            _ => None,
        };
        if let Some(square) = square.filter(|square| square.is_integer()) {
            return Self {
                name: format!("sqrt({square})"),
                definition: None,
            };
        }
        let value = Real::of(&Number::x(), field, &Context::unlimited());
        Self {
            name: "α".into(),
            definition: value.ok().map(|it| format!("Let α be {}", it.exactly(10))),
        }
    }

    pub(super) fn spelled(&self, number: &Number) -> String {
        polynomial_in(&self.name, number)
    }
}
