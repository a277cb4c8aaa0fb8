//! Deciding which contractors repay their work, from what they have gained so far.
//!
//! Gain is the sum of the shares of their widths that variables lose. A tree of N nodes is ln N deep, so one per cent
//! more gain at each node saves about ln N per cent of the nodes. A contractor therefore pays even when its gain costs
//! several times the search's average price. Work is counted, not timed, so a one-thread run is repeatable.

use crate::base::Refuted;

// Tuning chose the constants of this file.

/// How many times the average price a gain is worth.
pub(super) const LEVERAGE: f64 = 3.0;

/// The share of the totals that outlasts one more entry.
const MEMORY: f64 = 0.98;

/// A contractor that does not pay still runs once in this many chances.
const LONGEST_PAUSE: u32 = 16;

/// Totals of gain and work that fade, so that they follow the part of the tree that is being searched.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FadingTotals {
    gain: f64,
    work: f64,
}

impl FadingTotals {
    pub(super) fn record(&mut self, gain: f64, work: u64) {
        (self.gain, self.work) = (MEMORY * self.gain + gain, MEMORY * self.work + work as f64);
    }

    /// What is left of the gain's worth after the work is paid for.
    pub(super) fn profit(&self, prices: Prices) -> f64 {
        self.gain * prices.gain - self.work
    }
}

/// What things are worth, in work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prices {
    /// One unit of gain.
    pub gain: f64,
    /// An average node.
    pub node: f64,
    /// A refutation, in units of gain: it spares at least one node.
    refutation: f64,
}

impl Prices {
    /// The gain that a contractor's outcome counts as.
    pub(crate) fn gain_of(self, outcome: Result<f64, Refuted>) -> f64 {
        outcome.unwrap_or(self.refutation)
    }
}

/// The gain and work of whole nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NodeAverages {
    totals: FadingTotals,
    nodes: FadingTotals,
}

impl NodeAverages {
    pub(crate) fn record_node(&mut self, gain: f64, work: u64) {
        self.totals.record(gain, work);
        self.nodes.record(1.0, 0);
    }

    /// The prices, with the present node's gain and work so far. Each node also gains a split.
    pub(crate) fn prices(&self, gain: f64, work: u64) -> Prices {
        let nodes = self.nodes.gain + 1.0;
        let (gain, work) = (self.totals.gain + gain + 0.5 * nodes, self.totals.work + work as f64);
        Prices { gain: LEVERAGE * work / gain, node: work / nodes, refutation: gain / nodes }
    }
}

/// Runs a contractor at every chance while it pays, and ever more rarely while it does not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backoff {
    totals: FadingTotals,
    pause: u32,
    waited: u32,
}

impl Backoff {
    pub(crate) fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited > self.pause
    }

    pub(crate) fn record(&mut self, gain: f64, work: u64, prices: Prices) {
        self.totals.record(gain, work);
        self.record_verdict(self.totals.profit(prices) > 0.0 || gain * prices.gain > work as f64);
    }

    pub(crate) fn record_verdict(&mut self, pays: bool) {
        (self.pause, self.waited) = (if pays { 0 } else { (self.pause + 1).min(LONGEST_PAUSE) }, 0);
    }
}

/// What a contractor, or any other optional part of a search, may spend, in units of work.
///
/// A run pays its work, and earns what its gain is worth. So a contractor keeps running where it is the better buy,
/// and elsewhere it costs no more than a small allowance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Account {
    balance: f64,
    /// The work of the search that has earned its share.
    credited: u64,
}

impl Account {
    /// It starts with a debt, to be paid off by allowances before the first run.
    pub(crate) const fn with_debt(debt: f64) -> Self {
        Self { balance: -debt, credited: 0 }
    }

    /// It starts with something to spend.
    pub(crate) const fn with_credit(credit: f64) -> Self {
        Self::with_debt(-credit)
    }

    /// As [`affords_run`](Self::affords_run), where the allowance is a share of the search's work since the last chance.
    pub(crate) fn affords_from_share(&mut self, share: f64, search_work: u64) -> bool {
        let since = search_work.saturating_sub(self.credited);
        self.credited += since;
        self.affords_run(share * since as f64)
    }

    /// Books a run that earned nothing.
    pub(crate) fn spend(&mut self, work: u64) {
        self.balance -= work as f64;
    }

    /// Adds the allowance for one more chance, and says whether the contractor may take it.
    #[inline(always)]
    pub(crate) fn affords_run(&mut self, allowance: f64) -> bool {
        self.balance += allowance;
        self.balance >= 0.0
    }

    /// Books a run. No more than `ceiling` is saved up, so that a lean spell is noticed.
    pub(crate) fn settle(&mut self, work: u64, earned: f64, ceiling: f64) {
        self.balance = (self.balance + earned - work as f64).min(ceiling);
    }
}
