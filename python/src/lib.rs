//! The module `sdpcert._native`: the Rust library as it is, for the Python package to dress.
//!
//! `sdpcert/_native.pyi` has its types. Exact numbers cross as text.

mod problem;
mod proof;
mod request;
mod worker;

use std::ffi::OsString;

use mimalloc::MiMalloc;
use pyo3::prelude::*;

/// A large sparse problem is mostly small allocations.
#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

/// Runs `verify` or `certify`, as the first word says, and returns the exit status.
#[pyfunction]
fn main(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| match words.first() {
        Some(program) if program == "verify" => sdpcert::command::verify::main_with(words),
        _ => sdpcert::command::certify::main_with(words),
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::main;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::proof::{Proof, audit, ldl};
    #[pymodule_export]
    use super::request::{Outcome, request, request_all};
}
