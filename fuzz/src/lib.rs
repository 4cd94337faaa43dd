//! The fuzz targets. `scripts/fuzz.py` runs them, and each has a folder of its name in `seeds/`.

mod algebraic;
mod choices;
mod code_bound;
mod internals;
mod matrix;
mod models;
mod parsers;
mod planted_model;
mod planted_optimum;
mod psd;
mod second_reader;

/// Takes any bytes, and panics if it finds a fault.
pub type Target = fn(&[u8]);

pub const TARGETS: &[(&str, Target)] = &[
    ("algebraic", algebraic::certificate),
    ("answer", parsers::answer),
    ("certificate", parsers::certificate),
    ("code_bound", code_bound::run),
    ("json_model", models::run),
    ("mat", models::run),
    ("planted_optimum", planted_optimum::run),
    ("polynomial", algebraic::problem),
    ("problem", parsers::problem),
    ("psd", psd::run),
    ("ptf", models::run),
    ("second_reader", second_reader::run),
    ("typed", parsers::typed),
];
