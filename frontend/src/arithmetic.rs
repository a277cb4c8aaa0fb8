//! Checking that the thread's arithmetic is the one that every enclosure assumes.

use std::hint::black_box;

/// Refuses a thread whose host program has changed the rounding mode, or has subnormals flushed to zero.
#[inline]
pub fn check_arithmetic() -> Result<(), &'static str> {
    let (one, small, smallest) = (black_box(1.0f64), black_box(1e-20), black_box(f64::from_bits(1)));
    if one + small != 1.0 || one - small != 1.0 {
        return Err("nothing can be proved on this thread, because its rounding mode is not round-to-nearest");
    }
    if black_box(smallest + smallest).to_bits() != 2 {
        return Err("nothing can be proved on this thread, because it flushes subnormal numbers to zero");
    }
    Ok(())
}
