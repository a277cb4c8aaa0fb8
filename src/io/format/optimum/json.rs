//! An optimum for programs. Every bound reads back as the same double.

use std::collections::HashMap;
use std::io::{self, Write};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::base::counted;
use crate::io::format::json::read::{Bound, Cost, parse, status_named};
use crate::io::format::json::values::{Values, push_values};
use crate::io::format::json::{VERSION, push_box, push_interval};
use crate::{Error, Interval, Obstacle, Optimum, Outcome};

pub(super) fn write(out: &mut dyn Write, optimum: &Optimum) -> io::Result<()> {
    let text = |push: &dyn Fn(&mut Vec<u8>)| {
        let mut bytes = Vec::new();
        push(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let of_box = |bounds: &Vec<Interval>| text(&|bytes| push_box(bytes, bounds));
    let listed = |boxes: &Vec<Vec<Interval>>| {
        let entries: Vec<_> = boxes
            .iter()
            .map(|bounds| format!("\n    {{\"kind\": \"unknown\", \"bounds\": {}}}", of_box(bounds)))
            .collect();
        format!("[{}\n  ]", entries.join(","))
    };
    let objective = (!optimum.objective.is_empty()).then(|| text(&|bytes| push_interval(bytes, optimum.objective)));
    let no_value = if optimum.maximizes { r#"["-inf", "-inf"]"# } else { r#"["inf", "inf"]"# };
    let mut values = Vec::new();
    push_values(&mut values, &optimum.values)?;
    let fields = [
        ("status", Some(json!(optimum.status.name()).to_string())),
        ("outcome", Some(json!(optimum.outcome.name()).to_string())),
        ("obstacle", optimum.obstacle.map(|obstacle| json!(obstacle.name()).to_string())),
        ("sense", Some(json!(if optimum.maximizes { "maximize" } else { "minimize" }).to_string())),
        ("eq_tol", optimum.eq_tol.map(|tolerance| json!(tolerance).to_string())),
        ("variables", Some(json!(optimum.variables).to_string())),
        ("objective", Some(objective.unwrap_or_else(|| no_value.into()))),
        (
            "point",
            Some(optimum.point.as_ref().map_or_else(|| "null".into(), of_box) + &String::from_utf8_lossy(&values)),
        ),
        ("boxes", optimum.boxes.as_ref().map(listed)),
    ];
    writeln!(out, "{{\n  \"format\": {VERSION},")?;
    for (name, value) in fields {
        value.into_iter().try_for_each(|value| writeln!(out, "  \"{name}\": {value},"))?;
    }
    writeln!(
        out,
        "  \"stats\": {{\"nodes\": {}, \"seconds\": {}}}\n}}",
        optimum.stats.nodes,
        json!(optimum.stats.seconds)
    )
}

#[derive(Deserialize)]
struct Outline {
    outcome: Option<IgnoredAny>,
}

/// Whether a file is an optimum in JSON, so that [`read_optimum`] is the reader for it.
pub fn is_optimum(bytes: &[u8]) -> bool {
    let text = boxwood_frontend::decode(bytes);
    text.contains("\"outcome\"") && serde_json::from_str(&text).is_ok_and(|Outline { outcome }| outcome.is_some())
}

/// Reads an optimum in JSON. What it says are only claims, of which [`verify`](crate::verify) can check the point.
pub fn read_optimum(bytes: &[u8]) -> Result<Optimum, Error> {
    let what = "result of an optimisation";
    let optimum = parse::<Document>(bytes, what)?.into_optimum();
    optimum.map_err(|fault| Error::invalid(format!("this is not a valid {what}: {fault}")))
}

type Pairs = Vec<[Bound; 2]>;

#[derive(Deserialize)]
struct Document {
    status: String,
    outcome: String,
    obstacle: Option<String>,
    sense: Option<String>,
    eq_tol: Option<f64>,
    variables: Vec<String>,
    objective: [Bound; 2],
    point: Option<Pairs>,
    #[serde(default)]
    values: Values,
    #[serde(default)]
    undefined: Vec<String>,
    boxes: Option<Vec<Entry>>,
    stats: Cost,
}

#[derive(Deserialize)]
struct Entry {
    bounds: Pairs,
}

impl Document {
    fn into_optimum(self) -> Result<Optimum, String> {
        let unknown = |field: &str, name: &str| format!("the {field} {name:?} is unknown");
        let outcome = Outcome::ALL.iter().find(|outcome| outcome.name() == self.outcome);
        let outcome = *outcome.ok_or_else(|| unknown("outcome", &self.outcome))?;
        let maximizes = match self.sense.as_deref() {
            None | Some("minimize") => false,
            Some("maximize") => true,
            Some(other) => return Err(unknown("sense", other)),
        };
        let objective = Interval::new(self.objective[0].0, self.objective[1].0);
        let point = self.point.map(|pairs| read_box("the point", pairs, self.variables.len())).transpose()?;
        match outcome {
            Outcome::Infeasible if !objective.is_empty() || point.is_some() => {
                return Err("it is said to be infeasible, but has a point or a value".into());
            }
            Outcome::Optimal | Outcome::Open if objective.is_empty() => {
                return Err("the bounds on the objective hold no number".into());
            }
            Outcome::Optimal if point.is_none() => return Err("it is said to be optimal, but has no point".into()),
            _ if self.eq_tol.is_some_and(|tolerance| tolerance < 0.0) => return Err("eq_tol is negative".into()),
            _ => {}
        }
        let read_entry = |entry: Entry| read_box("a box", entry.bounds, self.variables.len());
        Ok(Optimum {
            status: status_named(&self.status)?,
            outcome,
            // An obstacle claims nothing, so one that only a later release knows can be dropped.
            obstacle: Obstacle::ALL.iter().copied().find(|obstacle| Some(obstacle.name()) == self.obstacle.as_deref()),
            maximizes,
            objective,
            point,
            values: self.values.read(&self.undefined, HashMap::new())?,
            boxes: self.boxes.map(|entries| entries.into_iter().map(read_entry).collect()).transpose()?,
            variables: self.variables,
            eq_tol: self.eq_tol,
            stats: self.stats.into(),
        })
    }
}

fn read_box(name: &str, pairs: Pairs, variables: usize) -> Result<Vec<Interval>, String> {
    let bounds: Vec<_> = pairs.into_iter().map(|[lo, hi]| Interval::new(lo.0, hi.0)).collect();
    if bounds.len() != variables {
        return Err(format!("{name} has {} for {}", counted(bounds.len(), "interval"), counted(variables, "variable")));
    } else if bounds.iter().any(|interval| interval.is_empty()) {
        return Err(format!("{name} has an interval that holds no number"));
    }
    Ok(bounds)
}
