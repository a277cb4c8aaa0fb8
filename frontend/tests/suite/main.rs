//! Tests of the front end through its public interface.

mod derivative;
mod display;
mod errors;
mod files;
mod functions;
mod inline;
mod limits;
mod logic;
mod minibex;
mod mutation;
mod nl;
mod realpaver;
mod realpaver_0_4;
mod support;
mod warnings;
