//! The text form of a program, which `docs/bytecode.md` describes. Reading what was printed gives the same
//! instructions, and the same constants bit for bit.

mod read;
mod tokens;
mod write;

pub use read::ReadError;
pub use write::Line;

use crate::Role;

/// The first line, less the version.
const TITLE: &str = "boxwood bytecode";
const VERSION: &str = "1";
const ROLES: [Role; 3] = [Role::Variable, Role::Parameter, Role::Auxiliary];

const fn keyword(role: Role) -> &'static str {
    match role {
        Role::Variable => "variable",
        Role::Parameter => "parameter",
        Role::Auxiliary => "auxiliary",
    }
}
