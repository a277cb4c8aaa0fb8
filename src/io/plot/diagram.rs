//! The bifurcation diagram of a sweep.

use super::Plot;
use super::layer::Layer;
use super::style::{colour, event_style};
use crate::{Error, EventKind, Interval, Kind, Sweep};

/// A branch that runs off to infinity is drawn until it is this share of the range away, or it would dwarf the rest.
const CLEARANCE: f64 = 0.02;

impl Plot {
    /// The bifurcation diagram of a sweep: the first variable against the swept constant, with the events marked.
    pub fn of_sweep(sweep: &Sweep) -> Result<Self, Error> {
        if let Some(fault) = sweep.fault() {
            return Err(Error::invalid(format!("the sweep cannot be drawn: {fault}")));
        }
        let mut plot = Self::against(&sweep.variables, &sweep.over)?;
        plot.sweep = Some(sweep.clone());
        Ok(plot)
    }

    /// An empty picture of the first of some variables, against one more that comes after them all.
    pub(crate) fn against(variables: &[String], last: &str) -> Result<Self, Error> {
        let plot = Self::new(&[variables, &[last.into()]].concat())?;
        Ok(Self { horizontal: variables.len(), vertical: (!variables.is_empty()).then_some(0), ..plot })
    }
}

/// From the back to the front: the wide events, the branches, and the events that are points.
pub(super) fn layers(sweep: &Sweep) -> Vec<Layer<'_>> {
    let (swept, clearance) = (sweep.variables.len(), CLEARANCE * sweep.range().width());
    let poles = sweep.events.iter().filter(|event| event.kind == EventKind::Unbounded);
    let poles: Vec<_> = poles.filter(|event| event.bounds[swept].width() < clearance).collect();
    let is_hidden = |point: &Vec<f64>| {
        let next = poles.partition_point(|pole| pole.bounds[swept].hi() < point[swept] - clearance);
        poles.get(next).is_some_and(|pole| (pole.bounds[swept] - Interval::point(point[swept])).mignitude() < clearance)
    };
    let lines = sweep.branches.iter().flat_map(|branch| branch.points.split(is_hidden)).filter(|line| !line.is_empty());
    let branches = Layer {
        lines: lines.map(<[_]>::to_vec).collect(),
        count: sweep.branches.len(),
        ..Layer::new("branch", colour(Kind::Manifold), None, Vec::new())
    };
    let of_kind = |&kind: &EventKind| {
        let (colour, marker) = event_style(kind);
        let boxes = sweep.events.iter().filter(|event| event.kind == kind).map(|event| &event.bounds[..]);
        Layer { is_framed: marker.is_some(), ..Layer::new(kind.name(), colour, marker, boxes.collect()) }
    };
    let (points, wide): (Vec<_>, Vec<_>) = EventKind::ALL.iter().map(of_kind).partition(|layer| layer.marker.is_some());
    wide.into_iter().chain([branches]).chain(points.into_iter().rev()).collect()
}
