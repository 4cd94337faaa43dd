//! A proof as plain text.

use itertools::join;
use kernel::algebraic::Number;
use kernel::sdp::names::Name;
use report::theorem::name_in_words;

use super::points::Shown;

fn called(name: Option<&Name>) -> String {
    name.map_or_else(String::new, |name| format!(" ({})", name_in_words(name)))
}

impl Shown {
    pub(crate) fn to_text(&self) -> String {
        let spelled = |number: &Number| self.generator.spelled(number);
        // An irrational number has spaces in it.
        let gap = if self.field.is_some() { ", " } else { " " };
        let line = |values: &Vec<Number>| format!("    {}", join(values.iter().map(spelled), gap));
        let mut lines = vec![self.theorem.to_string()];
        lines.extend(self.generator.definition.clone());
        for (k, (name, value)) in self.x.iter().flatten().enumerate() {
            lines.push(format!(
                "x{}{} = {}",
                k + 1,
                called(name.as_ref()),
                spelled(value)
            ));
        }
        let slack = match self.is_ray {
            true => "Σ xᵢFᵢ, for the ray x",
            false => "the slack matrix",
        };
        for (title, blocks) in [(slack, &self.slack), ("Y", &self.dual)] {
            for (index, block) in (1..).zip(blocks.iter().flatten()) {
                let name = called(block.name.as_ref());
                lines.push(format!("block {index} of {title}{name}:"));
                lines.extend(block.rows.iter().map(line));
                if let Some((lower, weights)) = &block.squares {
                    lines.push("  is L·diag(d)·Lᵀ, where L is".into());
                    lines.extend(lower.iter().map(line));
                    lines.extend(["  and d is".into(), line(weights)]);
                }
            }
        }
        lines.extend(self.polynomial.iter().map(|own| own.to_text()));
        lines.join("\n")
    }
}
