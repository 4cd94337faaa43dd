//! A proof in LaTeX. The user's names are left out, so nothing in it can be a command of theirs.

use itertools::Itertools;
use kernel::algebraic::Number;

use super::numbers::Generator;
use super::points::Shown;
use super::polynomial::Latex;

fn display(name: &str, rows: &[Vec<Number>], generator: &Generator) -> String {
    let row = |row: &Vec<Number>| {
        row.iter()
            .map(|x| Latex::default().formula(&generator.spelled(x)))
            .join(" & ")
    };
    let columns = rows.first().map_or(1, Vec::len).max(1);
    let rows = rows.iter().map(row).join(" \\\\\n");
    // amsmath's matrices end at ten columns.
    let array = format!("\\begin{{array}}{{*{{{columns}}}{{c}}}}\n{rows}\n\\end{{array}}");
    format!("\\[ {name} = \\left({array}\\right) \\]")
}

impl Shown {
    pub(crate) fn to_latex(&self) -> String {
        let mut parts = vec![self.statement.clone()];
        parts.extend(self.is_ray.then(|| "This ray shows it.".to_owned()));
        let definition = self.generator.definition.iter();
        parts.extend(definition.map(|words| Latex::default().sentence(words)));
        let display = |name: &str, rows: &[Vec<Number>]| display(name, rows, &self.generator);
        if let Some(x) = &self.x {
            let values = x.iter().map(|(_, value)| value.clone());
            parts.push(display("x", &[values.collect()]));
        }
        for (letter, blocks) in [("X", &self.slack), ("Y", &self.dual)] {
            for (index, block) in (1..).zip(blocks.iter().flatten()) {
                let name = format!("{letter}_{{{index}}}");
                let Some((lower, weights)) = &block.squares else {
                    parts.push(display(&name, &block.rows));
                    continue;
                };
                let name = format!("{name} = L \\operatorname{{diag}}(d) L^T");
                parts.push(display(&name, &block.rows));
                parts.push(display("L", lower));
                parts.push(display("d", std::slice::from_ref(weights)));
            }
        }
        parts.extend(self.polynomial.iter().map(|own| own.to_latex()));
        parts.join("\n")
    }
}
