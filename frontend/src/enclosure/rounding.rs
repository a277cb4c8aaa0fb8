//! Bounds on the result of one operation on doubles, found without changing the rounding mode.

use std::cmp::Ordering;

/// A double at or below a value, and one at or above it. An infinite argument stands for a limit.
pub(super) type Bounds = [f64; 2];

/// Bounds on any number that is less than one ulp from `nearest`.
pub(super) fn around(nearest: f64) -> Bounds {
    [nearest.next_down(), nearest.next_up()]
}

/// Bounds on a number that rounds to `nearest`, and lies on this side of it.
fn beside(nearest: f64, side: Ordering) -> Bounds {
    match side {
        Ordering::Less => [nearest.next_down(), nearest],
        Ordering::Equal => [nearest, nearest],
        Ordering::Greater => [nearest, nearest.next_up()],
    }
}

fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).expect("no bound is NaN")
}

/// Compares the exact product of two finite doubles with a third.
fn compare_product(a: f64, b: f64, c: f64) -> Ordering {
    let nearest = a * b;
    if nearest != c {
        // Rounding is monotone, so it cannot carry the product past a double.
        return nearest.total_cmp(&c);
    }
    if a == 0.0 || b == 0.0 {
        return Ordering::Equal;
    }
    if c == 0.0 {
        return sign(a.signum() * b.signum());
    }
    // The fused error of a tiny product would underflow, so scale it up first. Rigour needs the threshold to be above
    // 2^-968, and the scale to be a power of two of at least 2^106.
    let scale = if c.abs() < 1e-250 { (1u128 << 127) as f64 } else { 1.0 };
    let (small, large) = if a.abs() < b.abs() { (a, b) } else { (b, a) };
    sign((small * scale).mul_add(large, -c * scale))
}

/// a + b, unless they are opposite infinities.
pub(super) fn sum(a: f64, b: f64) -> Bounds {
    let nearest = a + b;
    if a.is_infinite() || b.is_infinite() {
        return [nearest; 2];
    }
    // Dekker's error term. It is exact, and after an overflow it is the infinity that points back.
    let (small, large) = if a.abs() < b.abs() { (a, b) } else { (b, a) };
    beside(nearest, sign(small - (nearest - large)))
}

/// a·b, where zero times an infinity is zero.
pub(super) fn product(a: f64, b: f64) -> Bounds {
    if a == 0.0 || b == 0.0 {
        return [0.0; 2];
    }
    let nearest = a * b;
    if a.is_infinite() || b.is_infinite() {
        return [nearest; 2];
    }
    beside(nearest, if nearest.is_finite() { compare_product(a, b, nearest) } else { sign(-nearest) })
}

/// a/b for b ≥ 0, where b = 0 is approached from above, and both 0/0 and ∞/∞ are zero.
pub(super) fn quotient(a: f64, b: f64) -> Bounds {
    if a == 0.0 || b.is_infinite() {
        return [0.0; 2];
    }
    let nearest = a / b;
    if a.is_infinite() || b == 0.0 {
        return [nearest; 2];
    }
    beside(nearest, if nearest.is_finite() { compare_product(nearest, b, a).reverse() } else { sign(-nearest) })
}

/// √x for x ≥ 0.
pub(super) fn root(x: f64) -> Bounds {
    let nearest = x.sqrt();
    if x.is_infinite() { [x; 2] } else { beside(nearest, compare_product(nearest, nearest, x).reverse()) }
}
