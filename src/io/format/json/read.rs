//! Reads a JSON result. Fields that it does not know are skipped, and everything else must be right.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer};

use super::VERSION;
use super::count::Count;
use super::values::Values;
use crate::io::format::{reason_named, region_fault};
use crate::{Answer, Error, Interval, Kind, Region, Stats, Status};

/// Every bound comes back as the same double.
pub fn read_json(bytes: &[u8]) -> Result<Answer, Error> {
    parse::<Document>(bytes, "result in JSON or COV")?.into_answer().map_err(Error::invalid)
}

/// Reads a document of the present format. `what` names it in an error.
pub(in crate::io::format) fn parse<T: DeserializeOwned>(bytes: &[u8], what: &str) -> Result<T, Error> {
    let text = boxwood_frontend::decode(bytes);
    let malformed = |error| Error::invalid(format!("this is not a valid {what}: {error}"));
    // The version is read alone, since another version may differ in everything else.
    let Versioned { format } = serde_json::from_str(&text).map_err(malformed)?;
    if format != VERSION as f64 {
        return Err(Error::invalid(format!("the result has format {format}, and this Boxwood reads format {VERSION}")));
    }
    serde_json::from_str(&text).map_err(malformed)
}

pub(in crate::io::format) fn status_named(name: &str) -> Result<Status, String> {
    let statuses = [Status::Complete, Status::Timeout, Status::Interrupted, Status::Limit];
    statuses.into_iter().find(|status| status.name() == name).ok_or_else(|| format!("the status {name:?} is unknown"))
}

/// The field `show`, which says what the values of a result are. It is empty if there is none.
#[cfg(feature = "cli")]
pub fn read_shown(bytes: &[u8]) -> Vec<String> {
    #[derive(Deserialize)]
    struct Shown {
        show: Vec<String>,
    }
    serde_json::from_str(&boxwood_frontend::decode(bytes)).map_or_else(|_| Vec::new(), |Shown { show }| show)
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Versioned {
    format: f64,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Document {
    status: String,
    variables: Vec<String>,
    boxes: Vec<Entry>,
    count: Option<Count>,
    stats: Cost,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with nodes and seconds")]
pub(in crate::io::format) struct Cost {
    nodes: f64,
    seconds: f64,
}

impl From<Cost> for Stats {
    fn from(Cost { nodes, seconds }: Cost) -> Self {
        Self { nodes: nodes as u64, seconds, ..Self::default() }
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a box")]
struct Entry {
    kind: String,
    bounds: Vec<[Bound; 2]>,
    proof: Option<Vec<[Bound; 2]>>,
    #[serde(default)]
    free: Vec<String>,
    reason: Option<String>,
    constraint: Option<String>,
    exists: Option<bool>,
    digits: Option<Vec<[String; 2]>>,
    values: Option<Values>,
    undefined: Option<Vec<String>>,
    value_digits: Option<HashMap<String, [String; 2]>>,
}

impl Document {
    fn into_answer(self) -> Result<Answer, String> {
        let status = status_named(&self.status)?;
        let mut indices = HashMap::new();
        for (index, name) in self.variables.iter().enumerate() {
            if indices.insert(name.as_str(), index).is_some() {
                return Err(format!("the variable {name:?} is listed twice"));
            }
        }
        let mut boxes = Vec::with_capacity(self.boxes.len());
        for (number, entry) in (1..).zip(self.boxes) {
            let region = entry.into_region(&indices).map_err(|fault| format!("box {number} {fault}"))?;
            if region.kind == Kind::Pending && status == Status::Complete {
                return Err(format!("box {number} is pending, but the search is said to be complete"));
            }
            boxes.push(region);
        }
        let stats = Stats { count: self.count.map(|count| Arc::new(count.into())), ..self.stats.into() };
        Ok(Answer { status, variables: self.variables, boxes, stats })
    }
}

impl Entry {
    fn into_region(self, variables: &HashMap<&str, usize>) -> Result<Region, String> {
        let intervals = |pairs: Vec<[Bound; 2]>| pairs.into_iter().map(|[lo, hi]| Interval::new(lo.0, hi.0)).collect();
        let kind = Kind::ALL.iter().find(|kind| kind.name() == self.kind);
        let kind = kind.ok_or_else(|| format!("has the unknown kind {:?}", self.kind))?;
        let mut region = Region::new(*kind, intervals(self.bounds));
        region.proof = self.proof.map(intervals);
        region.reason = self.reason.as_deref().and_then(reason_named);
        (region.constraint, region.exists) = (self.constraint.map(Into::into), self.exists.unwrap_or(false));
        region.digits = self.digits;
        if let Some(values) = self.values {
            region.values = values.read(&self.undefined.unwrap_or_default(), self.value_digits.unwrap_or_default())?;
        }
        for name in &self.free {
            match variables.get(name.as_str()) {
                Some(index) if region.free.contains(index) => return Err(format!("lists {name:?} as free twice")),
                Some(&index) => region.free.push(index),
                None => return Err(format!("lists {name:?} as free, which is no variable")),
            }
        }
        region_fault(&region, variables.len()).map_or(Ok(region), Err)
    }
}

pub(in crate::io::format) struct Bound(pub f64);

impl<'de> Deserialize<'de> for Bound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(BoundVisitor).map(Self)
    }
}

struct BoundVisitor;

impl Visitor<'_> for BoundVisitor {
    type Value = f64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, \"-inf\" or \"inf\"")
    }

    fn visit_f64<E>(self, value: f64) -> Result<f64, E> {
        Ok(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u64<E>(self, value: u64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<f64, E> {
        match text {
            "-inf" => Ok(f64::NEG_INFINITY),
            "inf" => Ok(f64::INFINITY),
            _ => Err(E::invalid_value(de::Unexpected::Str(text), &self)),
        }
    }
}
