//! `boxwood._native`: the engine as the Python package calls it.
//!
//! The package turns what users write into the plain values taken here, and the bytes returned into NumPy arrays.
//! `boxwood/_native.pyi` declares this module's interface.

mod analysis;
mod boxes;
mod complex;
mod end;
mod error;
mod inspect;
mod merger;
mod model;
mod optimum;
mod report;
mod search;
mod shares;
mod source;
mod sweep;
mod tape;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use boxwood::{Backend, Extension, Kind};
    use pyo3::prelude::*;

    use crate::error::Result;
    #[pymodule_export]
    use crate::{
        end::read_bound,
        inspect::{digits, jacobians, values},
        merger::Merger,
        model::Model,
        model::check_order,
        optimum::{describe_optimum, optimize, verify_optimum, write_optimum_as},
        report::plot,
        shares::Shares,
        source::{build, constant_hint, read, read_expression, read_inline},
        sweep::{plot_sweep, solve_each, sweep, verify_sweep, write_sweep_as},
        tape::enclose_constant,
    };

    #[pymodule_init]
    fn add_constants(module: &Bound<PyModule>) -> PyResult<()> {
        module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
        module.add("KINDS", Kind::ALL.iter().map(|kind| kind.name()).collect::<Vec<_>>())?;
        module.add("EXTENSIONS", Extension::ALL.iter().map(|extension| extension.name()).collect::<Vec<_>>())?;
        module.add("RANGE_IGNORES_CONSTRAINTS", boxwood::notes::RANGE_IGNORES_CONSTRAINTS)?;
        module.add("RANGE_IS_LOOSE", boxwood::notes::RANGE_IS_LOOSE)?;
        module.add("NOT_CHECKED", boxwood::verify::NOT_CHECKED)
    }

    /// The name of the instruction set that searches run on, such as "avx2".
    #[pyfunction]
    fn backend() -> Result<&'static str> {
        Ok(Backend::detect()?.name())
    }

    /// Runs the `boxwood` command, and returns its exit status.
    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| boxwood::cli::run(arguments))
    }
}
