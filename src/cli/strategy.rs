//! The flags that pick algorithms.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::exit::tell;
use crate::{Contractor, ContractorStats, Cse, Shaving, Stats, Strategy};

const CONTRACTORS: &[(&str, Contractor)] = &[
    ("hc4", Contractor::Hc4),
    ("box", Contractor::Box),
    ("mohc", Contractor::Mohc),
    ("mohc-og", Contractor::MohcOg),
    ("auto", Contractor::Auto),
];

const SHAVINGS: &[(&str, Shaving)] = &[("off", Shaving::Off), ("all", Shaving::All), ("adaptive", Shaving::Adaptive)];

pub const REWRITINGS: &[(&str, Cse)] = &[
    ("off", Cse::Off),
    ("basic", Cse::Basic),
    ("no-conflicts", Cse::NoConflicts),
    ("full", Cse::Full),
    ("auto", Cse::Auto),
];

type Switch = fn(&mut Strategy) -> &mut bool;

const TECHNIQUES: &[(&str, Switch)] = &[
    ("relaxation", |strategy| &mut strategy.relaxation),
    ("blocks", |strategy| &mut strategy.blocks),
    ("counting", |strategy| &mut strategy.counting),
    ("envelope", |strategy| &mut strategy.envelope),
    ("stationarity", |strategy| &mut strategy.stationarity),
    ("local-search", |strategy| &mut strategy.local_search),
];

#[derive(Args)]
#[command(next_help_heading = "Strategy (it affects the speed, and never what is proved)")]
pub struct StrategyFlags {
    /// How to revise a constraint in which a variable is repeated
    #[arg(long, value_name = "NAME", value_parser = one_of(CONTRACTORS), default_value = "auto")]
    contractor: Contractor,

    /// Run mohc or mohc-og where monotonicity leaves less than this share of the natural width [default: adaptive]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    tau: Option<f64>,

    /// Let Mohc and Box search for a bound to within this share of the width [default: 0.1]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    epsilon: Option<f64>,

    /// How many variables to shave at each node
    #[arg(long, value_name = "WHICH", value_parser = one_of(SHAVINGS), default_value = "adaptive")]
    shaving: Shaving,

    /// Which common subexpressions get an auxiliary variable
    #[arg(long, value_name = "WHICH", value_parser = one_of(REWRITINGS), default_value = "auto")]
    cse: Cse,

    /// Switch techniques off
    #[arg(long, value_name = "NAME,...", value_parser = one_of(TECHNIQUES), value_delimiter = ',')]
    without: Vec<Switch>,

    /// Print each contractor's calls, work and pruning on standard error
    #[arg(long)]
    stats: bool,
}

impl StrategyFlags {
    pub fn strategy(&self) -> Strategy {
        let Self { contractor, tau, shaving, cse, .. } = *self;
        let mut strategy = Strategy { contractor, tau, shaving, cse, ..Strategy::default() };
        strategy.epsilon = self.epsilon.unwrap_or(strategy.epsilon);
        for switch in &self.without {
            *switch(&mut strategy) = false;
        }
        strategy
    }

    /// Prints the contractors' tallies, if they were asked for.
    pub fn show(&self, stats: &Stats) {
        if !self.stats {
            return;
        }
        // Shaving's work is that of the revisions that it calls, which are listed too.
        let total = stats
            .contractors
            .iter()
            .filter(|tally| tally.name != "shaving")
            .map(|tally| tally.work)
            .sum::<u64>()
            .max(1);
        tell("contractor         calls            work  share      refuted   width gained");
        for ContractorStats { name, calls, work, refuted, gain } in &stats.contractors {
            let share = 100.0 * *work as f64 / total as f64;
            tell(format_args!("{name:<12}{calls:>12}{work:>16}{share:>6.0}%{refuted:>13}{gain:>15.1}"));
        }
    }
}

/// Parses a name of a table into the value beside it.
pub fn one_of<T: Copy + Send + Sync + 'static>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|row| row.0))
        .try_map(|name| table.iter().find(|row| row.0 == name).map(|row| row.1).ok_or("unknown name"))
}
