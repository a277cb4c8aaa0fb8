//! The fields of a box that hold its derived values and its digits.

use std::collections::{HashMap, HashSet};
use std::{fmt, io};

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::push_interval;
use super::read::Bound;
use crate::{Interval, Region, Value};

pub(super) fn push(line: &mut Vec<u8>, region: &Region) -> io::Result<()> {
    if let Some(digits) = &region.digits {
        line.extend_from_slice(b", \"digits\": ");
        serde_json::to_writer(&mut *line, digits)?;
    }
    push_values(line, &region.values)
}

/// Appends the fields for some values, each after a comma.
pub(in crate::io::format) fn push_values(line: &mut Vec<u8>, values: &[Value]) -> io::Result<()> {
    push_object(line, "values", values.iter(), |line, value| {
        if value.bounds.is_empty() {
            line.extend_from_slice(b"null")
        } else {
            push_interval(line, value.bounds)
        }
        Ok(())
    })?;
    let undefined: Vec<_> = values.iter().filter(|value| !value.defined).map(|value| &*value.name).collect();
    if !undefined.is_empty() {
        line.extend_from_slice(b", \"undefined\": ");
        serde_json::to_writer(&mut *line, &undefined)?;
    }
    let refined = values.iter().filter(|value| value.digits.is_some());
    push_object(line, "value_digits", refined, |line, value| serde_json::to_writer(line, &value.digits))
}

/// Appends a field with a member for each value, unless there is none.
fn push_object<'a>(
    line: &mut Vec<u8>,
    field: &str,
    values: impl Iterator<Item = &'a Value>,
    push_member: impl Fn(&mut Vec<u8>, &Value) -> serde_json::Result<()>,
) -> io::Result<()> {
    let start = line.len();
    for value in values {
        let lead: &[&str] = if line.len() == start { &[", \"", field, "\": {"] } else { &[", "] };
        line.extend(lead.iter().flat_map(|part| part.bytes()));
        serde_json::to_writer(&mut *line, &*value.name)?;
        line.extend_from_slice(b": ");
        push_member(line, value)?;
    }
    line.extend((line.len() > start).then_some(b'}'));
    Ok(())
}

/// The field `values`, in the order of the text.
#[derive(Default)]
pub(in crate::io::format) struct Values(Vec<(String, Option<[Bound; 2]>)>);

impl Values {
    pub(in crate::io::format) fn read(
        self,
        undefined: &[String],
        mut digits: HashMap<String, [String; 2]>,
    ) -> Result<Vec<Value>, String> {
        let undefined: HashSet<_> = undefined.iter().collect();
        let value = |(name, pair): (String, Option<[Bound; 2]>)| {
            let bounds = pair.map(|[lo, hi]| Interval::new(lo.0, hi.0));
            if bounds.is_some_and(Interval::is_empty) {
                return Err(format!("has crossed bounds for the value {name:?}"));
            }
            let (defined, digits) = (bounds.is_some() && !undefined.contains(&name), digits.remove(&name));
            Ok(Value { digits, ..Value::new(name.into(), bounds.unwrap_or(Interval::EMPTY), defined) })
        };
        self.0.into_iter().map(value).collect()
    }
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Values {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object with the bounds of each value")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
