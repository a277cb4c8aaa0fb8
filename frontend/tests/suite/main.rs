//! Tests of the front end through its public interface.

mod derivative;
mod display;
mod errors;
mod files;
mod inline;
mod limits;
mod minibex;
mod mutation;
mod realpaver;
mod support;
