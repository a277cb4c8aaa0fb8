//! The value of a derived expression on a box.

use std::sync::Arc;

use super::Interval;

/// What is proved about one of the [`Derived`](crate::Derived) expressions on a box.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The expression's name.
    pub name: Arc<str>,
    /// Holds its value at every point of the box where it is defined, for all values of the parameters. It may be empty.
    pub bounds: Interval,
    /// It is certainly defined on the whole box.
    pub defined: bool,
    /// Decimal bounds on its value at the root, if the root has [`digits`](crate::Region::digits).
    pub digits: Option<[String; 2]>,
}

impl Value {
    /// A value with no digits.
    pub fn new(name: Arc<str>, bounds: Interval, defined: bool) -> Self {
        Self { name, bounds, defined, digits: None }
    }
}
