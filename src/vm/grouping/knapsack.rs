//! The fractional knapsack, with its own weights and its own order in each lane.

use crate::vm::lanes::{LANES, Lanes, Reals, Row};

/// Up to this many items, comparing all pairs in all lanes at once is quicker than sorting lane by lane.
const FEW: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub occurrence: usize,
    /// Zero in the lanes where it is not on offer.
    weight: Row,
    /// Items are taken in rising order of this.
    key: Row,
    /// The weight of the items that are taken before it.
    ahead: Row,
}

impl Item {
    /// How many times the item fits into what those before it leave of a budget.
    #[inline(always)]
    pub(super) fn taken<L: Lanes>(&self, budget: Reals<L>) -> Reals<L> {
        let weight = Reals::<L>::load(&self.weight);
        weight.gt(0.0).keep((budget - Reals::load(&self.ahead)) / weight)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Knapsack {
    items: Vec<Item>,
    order: Vec<(f64, usize)>,
}

impl Knapsack {
    pub(super) fn with_capacity(items: usize) -> Self {
        Self { items: Vec::with_capacity(items), order: Vec::with_capacity(items) }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.items.clear();
    }

    #[inline(always)]
    pub(super) fn items(&self) -> &[Item] {
        &self.items
    }

    #[inline(always)]
    pub(super) fn offer<L: Lanes>(&mut self, occurrence: usize, weight: Reals<L>, key: Reals<L>) {
        let key = key.min(f64::INFINITY).to_row();
        self.items.push(Item { occurrence, weight: weight.to_row(), key, ahead: Row::default() });
    }

    /// Finds the weight ahead of each item, and returns the work that took.
    #[inline(always)]
    pub(super) fn rank<L: Lanes>(&mut self) -> u64 {
        let count = self.items.len();
        if count > FEW {
            self.rank_by_sorting();
            return (2 * LANES * count) as u64 * u64::from(count.ilog2());
        }
        for index in 0..count {
            let (key, mut ahead) = (Reals::<L>::load(&self.items[index].key), Reals::splat(0.0));
            for earlier in &self.items[..index] {
                ahead = ahead + key.ge(Reals::load(&earlier.key)).keep(Reals::load(&earlier.weight));
            }
            for later in &self.items[index + 1..] {
                ahead = ahead + key.gt(Reals::load(&later.key)).keep(Reals::load(&later.weight));
            }
            ahead.store(&mut self.items[index].ahead);
        }
        (count * (count + 8)) as u64
    }

    fn rank_by_sorting(&mut self) {
        for lane in 0..LANES {
            self.order.clear();
            self.order.extend(self.items.iter().map(|item| item.key.0[lane]).zip(0..));
            self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let mut ahead = 0.0;
            for &(_, index) in &self.order {
                self.items[index].ahead.0[lane] = ahead;
                ahead += self.items[index].weight.0[lane];
            }
        }
    }
}
