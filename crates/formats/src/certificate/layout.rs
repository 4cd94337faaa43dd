//! JSON with one item a line, indented by its depth.

use itertools::Itertools;

/// Only for text that needs no escapes.
pub(super) fn quoted(text: impl std::fmt::Display) -> String {
    format!("\"{text}\"")
}

pub(super) fn array(depth: usize, items: impl Iterator<Item = String>) -> String {
    format!("[{}]", one_a_line(depth, items))
}

pub(super) fn object<const N: usize>(depth: usize, fields: [(&str, Option<String>); N]) -> String {
    let field = |(name, value): (_, Option<_>)| Some(format!("\"{name}\": {}", value?));
    let fields = fields.into_iter().filter_map(field);
    format!("{{{}}}", one_a_line(depth, fields))
}

fn one_a_line(depth: usize, items: impl Iterator<Item = String>) -> String {
    let indent = "  ".repeat(depth);
    let lines = items.map(|item| format!("\n{indent}  {item}")).join(",");
    format!("{lines}\n{indent}")
}
