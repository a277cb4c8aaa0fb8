//! A compiled problem, its blocks, and the options of a search.

mod blocks;
mod dependence;
mod options;
mod problem;
mod strategy;
mod summands;
mod view;

pub(crate) use blocks::Block;
pub use options::Options;
pub(crate) use problem::{Problem, Stage};
pub use strategy::{Contractor, Shaving, Strategy};
pub(crate) use summands::{Summand, sum, summands};
pub(crate) use view::System;
