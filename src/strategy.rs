//! The choice of algorithms, for researchers. The default suits all models.

/// Which algorithms a search uses.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strategy {
    /// How many variables are shaved at each node.
    pub shaving: Shaving,
    /// Whether to contract with a linear relaxation, where that pays.
    pub relaxation: bool,
}

impl Default for Strategy {
    fn default() -> Self {
        Self { shaving: Shaving::default(), relaxation: true }
    }
}

/// How many variables are shaved: cut into slices, each propagated in a lane, and replaced by the hull of what is left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shaving {
    /// None: propagation runs on the whole box.
    Off,
    /// Every variable, once (3BCID).
    All,
    /// As many as have been paying off (ACID).
    #[default]
    Adaptive,
}
