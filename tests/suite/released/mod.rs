//! What the last release promised its users. Additions are allowed, and nothing else.
//!
//! The C header is pinned in `.ci/released/header.c`, and Python in `python/tests/test_released.py`.

#[rustfmt::skip]
mod api;
#[cfg(feature = "cli")]
mod flags;
