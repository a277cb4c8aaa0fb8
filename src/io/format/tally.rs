//! What the boxes of a result add up to, and the sentence that says so.

use super::Header;
use crate::base::counted;
use crate::{Extent, Interval, Kind, Region, Status};

/// The boxes of one kind.
#[derive(Clone, Default)]
pub struct KindTally {
    pub count: usize,
    /// The smallest box that holds them all.
    pub hull: Vec<Interval>,
}

#[derive(Default)]
pub struct Tally {
    kinds: [KindTally; Kind::ALL.len()],
    /// The unique boxes, and the undecided ones that hold a solution.
    inhabited: Extent,
    has_inhabited_unknown: bool,
}

impl Tally {
    pub fn add(&mut self, region: &Region) {
        if region.kind == Kind::Unique {
            self.inhabited.add(region);
        } else if region.kind == Kind::Unknown && region.exists {
            self.inhabited.add(&Region::new(Kind::Unknown, region.bounds.clone()));
            self.has_inhabited_unknown = true;
        }
        let tally = &mut self.kinds[region.kind as usize];
        tally.count += 1;
        tally.hull.resize(region.bounds.len(), Interval::EMPTY);
        for (hull, &interval) in tally.hull.iter_mut().zip(&region.bounds) {
            *hull = hull.hull(interval);
        }
    }

    pub fn of(&self, kind: Kind) -> &KindTally {
        &self.kinds[kind as usize]
    }

    /// Such as `3 undecided boxes`.
    pub fn boxes(&self, kind: Kind) -> String {
        counted(self.of(kind).count, &format!("{} box", adjective(kind)))
    }

    /// How many solutions are proved to be distinct. Boxes that touch may share theirs, and so count as one.
    fn distinct_solutions(&self, header: &Header) -> usize {
        let unique = self.of(Kind::Unique).count;
        // A box's solution may be there for only some values of the parameters, and the count is one for each value.
        if !self.has_inhabited_unknown || !header.parameters.is_empty() {
            return unique;
        }
        // The pieces "with solutions" are those with a unique box.
        (unique + self.inhabited.pieces().map_or(0, |pieces| pieces.all - pieces.with_solutions)).max(1)
    }

    /// What was proved by a search for one inner box.
    pub fn verdict_on_inner_box(&self, status: Status) -> &'static str {
        match (self.of(Kind::Inner).count, status) {
            (0, Status::Complete) => "Proved: the domain holds no solution.",
            (0, _) => "Stopped early: no point was proved to be a solution.",
            (_, Status::Complete) => "Proved: every point of this box is a solution.",
            _ => "Stopped early, but proved: every point of this box is a solution.",
        }
    }

    /// One plain sentence on what was proved.
    pub fn verdict(&self, status: Status, header: &Header) -> String {
        let present = |kind: Kind| self.of(kind).count > 0;
        let solutions = self.distinct_solutions(header);
        let roots = counted(solutions, "solution");
        let each = if header.parameters.is_empty() { "" } else { " for each value of the parameters" };
        let open = [Kind::Boundary, Kind::Unknown, Kind::Pending].into_iter().filter(|&kind| present(kind));
        let open = open.map(|kind| format!("the {}", self.boxes(kind))).collect::<Vec<_>>().join(" or ");
        let is_set = present(Kind::Inner) || present(Kind::Manifold);
        let extent = if open.is_empty() && !is_set { "exactly" } else { "at least" };

        let claims = [
            (solutions > 0, format!("the domain holds {extent} {roots}{each}")),
            (present(Kind::Inner), format!("every point of the {} is a solution", self.boxes(Kind::Inner))),
            (present(Kind::Manifold), format!("solutions run through the {}", self.boxes(Kind::Manifold))),
        ];
        let proved: Vec<_> = claims.into_iter().filter(|claim| claim.0).map(|claim| claim.1).collect();
        let claim = match (proved.join(", "), open.is_empty()) {
            (proved, true) if proved.is_empty() => "the domain holds no solution".into(),
            (proved, false) if proved.is_empty() => format!("any solution lies in {open}"),
            (proved, true) if is_set => format!("{proved}, and there is no other solution"),
            (proved, true) => proved,
            (proved, false) => format!("{proved}, and any other lies in {open}"),
        };
        let opening = match status {
            Status::Complete => "Proved",
            Status::Timeout => "Out of time, but proved",
            Status::Interrupted => "Interrupted, but proved",
            Status::Limit => "Stopped early, but proved",
        };
        let proviso = header.input.as_ref().map(|input| format!(", if the boxes of {input} hold every solution"));
        format!("{opening}{}: {claim}.", proviso.unwrap_or_default())
    }
}

/// What text calls a box of this kind.
pub const fn adjective(kind: Kind) -> &'static str {
    match kind {
        Kind::Unknown => "undecided",
        _ => kind.name(),
    }
}
