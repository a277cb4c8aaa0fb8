//! Reading a model's source, as `boxwood._source.Source` records it.

use boxwood::notes;
use boxwood_frontend::{Derived, Diagnostic, Parsed, Reader};
use pyo3::prelude::*;

use crate::boxes::Bytes;
use crate::error::{Failure, Result};
use crate::model::{Bounds, Model};
use crate::tape::{self, TapeEntry};
use crate::worker;

/// The attributes of `boxwood._source.Reading`.
#[derive(FromPyObject)]
pub struct Reading {
    complex: Vec<String>,
    swept: Option<(String, Bounds)>,
    /// More constraints, as text.
    subject_to: Vec<String>,
    /// If there is one, what comes back is the model of that value, with a constraint for each of its entries.
    shown: Option<String>,
}

impl Reading {
    fn run(self, py: Python, read: impl FnOnce(Reader) -> Result<Parsed> + Send + 'static) -> Result<Model> {
        let mut reader = self.complex.iter().fold(Reader::new(), |reader, name| reader.complex(name));
        if let Some((name, (lower, upper))) = &self.swept {
            reader = reader.sweep(name, lower.up_to(upper));
        }
        reader = self.shown.iter().fold(reader, |reader, text| reader.show(text));
        worker::run(py, move |_| {
            let Parsed { mut model, mut warnings, derived, .. } = read(reader)?;
            if self.shown.is_some() {
                return Ok(Model::new(derived.model));
            }
            warnings.extend(constrain(&mut model, &self.subject_to)?);
            Ok(Model::new(model).with_warnings(warnings))
        })
    }
}

fn constrain(model: &mut boxwood::Model, texts: &[String]) -> Result<Vec<Diagnostic>> {
    Ok(texts.iter().map(|text| model.constrain(text)).collect::<std::result::Result<Vec<_>, _>>()?.concat())
}

/// A `.nl` file comes with `lists`: the contents of its `.col` and `.row` files, where it has them.
#[pyfunction]
#[pyo3(signature = (reading, name, contents, lists = None))]
pub fn read(
    py: Python,
    reading: Reading,
    name: String,
    contents: Bytes,
    lists: Option<[Option<Bytes>; 2]>,
) -> Result<Model> {
    let lists = lists.filter(|_| reading.complex.is_empty());
    let shown = Vec::from_iter(reading.shown.clone());
    reading.run(py, move |reader| {
        if let Some(lists) = lists {
            let mut parsed = Parsed::from_nl(&name, &contents.0, lists.map(|list| Some(list?.0)))?;
            parsed.derived = Derived::parse(&parsed.model, &shown)?;
            return Ok(parsed);
        }
        reader.read(&name, &contents.0, None).map_err(|error| match notes::not_a_model(&contents.0) {
            Some(cause) => Failure::in_model(format!("{name}: error: {cause}")),
            None => error.into(),
        })
    })
}

#[pyfunction]
pub fn read_inline(py: Python, reading: Reading, text: String) -> Result<Model> {
    reading.run(py, move |reader| Ok(reader.read_inline(&text, &[])?))
}

#[pyfunction]
pub fn read_expression(py: Python, reading: Reading, text: String) -> Result<Model> {
    reading.run(py, move |reader| Ok(reader.read_expression(&text, &[])?))
}

#[pyfunction]
pub fn build(py: Python, reading: Reading, steps: Vec<TapeEntry>, objective: Option<usize>) -> Result<Model> {
    worker::run(py, move |_| {
        let mut model = tape::build(steps, objective, &reading.complex)?;
        let warnings = constrain(&mut model, &reading.subject_to)?;
        Ok(match reading.shown {
            Some(text) => Model::new(Derived::parse(&model, &[text])?.model),
            None => Model::new(model).with_warnings(warnings),
        })
    })
}

/// What to add when a name that is no variable or parameter is given a value.
#[pyfunction]
pub fn constant_hint(name: &str, text: &[u8]) -> Option<String> {
    notes::constant_hint(name, text)
}
