//! The papers' rule for when Mohc runs: on a constraint whose width ratio ρ at the present node is below τ.

/// An adaptive τ is generous for this many nodes.
const TRIAL_NODES: u64 = 50;
/// After them, it stays generous if ρ has been below this at a tenth of the nodes.
const PROMISING: f64 = 0.65;
const GENEROUS: f64 = 0.9999;
const STRICT: f64 = 0.5;

/// One constraint's τ.
#[derive(Clone, Copy, Debug)]
pub(in crate::contract) struct Threshold {
    fixed: Option<f64>,
    nodes: u64,
    promising_nodes: u64,
}

impl Threshold {
    /// With no fixed τ, it adapts.
    pub(in crate::contract) fn new(fixed: Option<f64>) -> Self {
        Self { fixed, nodes: 0, promising_nodes: 0 }
    }

    /// Whether Mohc runs at a new node.
    pub(in crate::contract) fn admits(&mut self, width_ratio: impl FnOnce() -> f64) -> bool {
        if let Some(tau) = self.fixed {
            return tau >= 1.0 || width_ratio() < tau;
        }
        let ratio = width_ratio();
        self.nodes += 1;
        self.promising_nodes += u64::from(ratio < PROMISING);
        ratio < if self.nodes <= TRIAL_NODES || 10 * self.promising_nodes >= self.nodes { GENEROUS } else { STRICT }
    }
}

#[cfg(test)]
mod tests {
    use super::Threshold;

    #[test]
    fn an_adaptive_threshold_follows_how_often_monotonicity_gains_much() {
        let mut threshold = Threshold::new(None);
        let admitted = (0..90).filter(|_| threshold.admits(|| 0.9)).count();
        assert_eq!(admitted, 50);
        assert!((0..11).all(|_| threshold.admits(|| 0.3)));
        assert!(threshold.admits(|| 0.9));
    }

    #[test]
    fn a_fixed_threshold_never_moves() {
        let mut threshold = Threshold::new(Some(0.7));
        assert!((0..100).all(|_| threshold.admits(|| 0.69) && !threshold.admits(|| 0.7)));
    }
}
