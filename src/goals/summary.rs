//! What is done once a search has ended, to say in few boxes what it found.

use std::collections::BTreeMap;

use crate::base::cut::{MODERATE, Precision};
use crate::base::{cluster, meets};
use crate::prove::{box_with_solution, period};
use crate::system::System;
use crate::{Interval, Kind, Reason, Region};

// Tuning chose the constants of this file.

/// A small cluster takes in whatever lies within its own width, up to this multiple of the precision.
const WIDEST_GAP: f64 = 1e5;

/// The most undecided boxes in which a solution is sought.
const MAX_EXISTENCE_TESTS: usize = 2000;

/// A line of contact is cut in halves this many times at most, while that saves this share of the volume.
const CONTACT_CUTS: usize = 3;
const WORTH_CUTTING: f64 = 0.25;

/// Merges the undecided boxes of a list of roots that touch, or nearly, and those that lie far out on the same side.
pub(crate) fn merge_undecided(undecided: Vec<Region>, roots: &[Region], precision: &Precision) -> Vec<Region> {
    let (mut near, mut far) = (Vec::new(), BTreeMap::<_, Vec<Region>>::new());
    for region in undecided {
        let Some(side) = far_side(&region) else {
            near.push(region);
            continue;
        };
        let hulls = far.entry(side).or_default();
        let holds_no_root = |hull: &&mut Region| {
            let both: Vec<_> = hull.bounds.iter().zip(&region.bounds).map(|(a, &b)| a.hull(b)).collect();
            !roots.iter().any(|root| meets(&root.bounds, &both))
        };
        match hulls.iter_mut().rev().take(8).find(holds_no_root) {
            Some(hull) => hull.absorb(region),
            None => hulls.push(region),
        }
    }
    // Contraction opens gaps between boxes that were neighbours, and rounding noise leaves larger ones.
    let reach = |variable: usize, part: Interval| {
        let fine = precision.width(variable, part);
        fine + if precision.is_default && part.width() <= 10.0 * WIDEST_GAP * fine {
            0.5 * part.width().min(WIDEST_GAP * fine)
        } else {
            0.0
        }
    };
    cluster(near, reach).into_iter().chain(far.into_values().flatten()).collect()
}

/// For a box that overflows, its first variable that is far from zero, and whether that is positive.
fn far_side(region: &Region) -> Option<(usize, bool)> {
    let variable = region.bounds.iter().position(|part| part.mignitude() >= MODERATE)?;
    (region.reason == Some(Reason::Overflow)).then(|| (variable, region.bounds[variable].lo() > 0.0))
}

/// Covers the boxes where a claim touches zero by a few for each point, line or surface of contact.
pub(crate) fn cover_contacts(undecided: Vec<Region>) -> Vec<Region> {
    let mut hulls = cluster(undecided.clone(), |_, part| part.width());
    let mut members = vec![Vec::new(); hulls.len()];
    if hulls.len() > MAX_EXISTENCE_TESTS {
        return hulls;
    }
    for region in undecided {
        let owner = hulls.iter().position(|hull| meets(&hull.bounds, &region.bounds));
        members[owner.expect("a cluster holds its members")].push(region);
    }
    hulls.clear();
    members.iter_mut().for_each(|members| cover(members, CONTACT_CUTS, &mut hulls));
    hulls
}

fn cover(members: &mut [Region], cuts: usize, covers: &mut Vec<Region>) {
    let hull_of = |members: &[Region]| {
        members.iter().cloned().reduce(|mut hull, member| {
            hull.absorb(member);
            hull
        })
    };
    let Some(hull) = hull_of(members) else { return };
    let spread = |&axis: &usize| hull.bounds[axis].width() / members[0].bounds[axis].width().max(f64::MIN_POSITIVE);
    let axis = (0..hull.bounds.len()).max_by(|a, b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
    members.sort_by(|a, b| a.bounds[axis].mid().total_cmp(&b.bounds[axis].mid()));
    let (low, high) = members.split_at_mut(members.len() / 2);
    let share = |part: &Region| {
        part.bounds.iter().zip(&hull.bounds).map(|(a, b)| (a.width() / b.width()).min(1.0)).product::<f64>()
    };
    let kept: f64 = [hull_of(low), hull_of(high)].iter().flatten().map(share).sum();
    let is_long = hull.bounds.iter().any(|part| part.width() > 1e-3 * part.magnitude().max(1.0));
    if cuts > 0 && is_long && kept < 1.0 - WORTH_CUTTING {
        cover(low, cuts - 1, covers);
        cover(high, cuts - 1, covers);
    } else {
        covers.push(hull);
    }
}

/// Marks the undecided boxes that can be proved to hold a solution. They may grow a little for that.
pub(crate) fn prove_existence(system: System, regions: &mut [Region]) {
    let is_open =
        |region: &Region| region.kind == Kind::Unknown && !region.exists && region.reason != Some(Reason::Overflow);
    let open: Vec<_> = (0..regions.len()).filter(|&index| is_open(&regions[index])).collect();
    for index in open.into_iter().take(MAX_EXISTENCE_TESTS).take_while(|_| !system.stop.is_due()) {
        let Some(mut bounds) = box_with_solution(system, &regions[index].bounds) else { continue };
        crate::base::include(&mut bounds, &regions[index].bounds);
        // The solution must not be one that another box reports.
        if regions.iter().enumerate().all(|(other, region)| other == index || !meets(&region.bounds, &bounds)) {
            (regions[index].bounds, regions[index].exists) = (bounds, true);
        }
    }
}

/// Drops each root that may lie past the upper end of a period, if it is also reported near the lower end.
pub(crate) fn drop_periodic_repeats(system: System, regions: &mut Vec<Region>) {
    for index in (0..regions.len()).rev().filter(|_| !system.periodic.is_empty()) {
        let root = &regions[index];
        if root.kind == Kind::Boundary && regions.iter().any(|other| period::repeats(system, root, other)) {
            regions.remove(index);
        }
    }
}
