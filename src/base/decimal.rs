//! Decimal numbers of any length, as text and as exact fractions.

use boxwood_frontend::Number;
use dashu_base::{BitTest, UnsignedAbs};

/// The longest text that is read, and the greatest size of its exponent. They bound time and memory.
const MAX_LENGTH: usize = 10_000;
const MAX_EXPONENT: u32 = 10_000;

pub(crate) fn power_of_ten(exponent: i32) -> Number {
    let power = Number::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { Number::ONE / power } else { power }
}

/// The power of ten that the first digit of a number stands for. Zero has none.
pub(crate) fn first_place(number: &Number) -> Option<i32> {
    let size = Some(number.clone() * number.sign()).filter(|size| !size.is_zero())?;
    let order = size.numerator().unsigned_abs().bit_len() as f64 - size.denominator().bit_len() as f64;
    let above = (order * std::f64::consts::LOG10_2) as i32 + 1;
    (i32::MIN..=above).rev().find(|&place| power_of_ten(place) <= size)
}

/// The nearest multiple of ten to the power `place`, upward or downward.
pub(crate) fn round(number: &Number, place: i32, upward: bool) -> Number {
    let unit = power_of_ten(place);
    let count = number / &unit;
    unit * if upward { count.ceil() } else { count.floor() }
}

/// The text of a multiple of ten to the power `place`.
pub(crate) fn write(number: &Number, place: i32) -> String {
    let digits = (number / power_of_ten(place)).floor().unsigned_abs().to_string();
    let (sign, exponent) = (if *number < Number::ZERO { "-" } else { "" }, place + digits.len() as i32 - 1);
    if number.is_zero() { digits } else { format!("{sign}{}", place_point(digits.trim_end_matches('0'), exponent)) }
}

/// Writes the number whose first digit stands for ten to the power `exponent`.
pub(crate) fn place_point(digits: &str, exponent: i32) -> String {
    let with_point_after = |count: usize| match digits.split_at_checked(count) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<count$}"),
    };
    match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..8 => with_point_after(exponent as usize + 1),
        _ => format!("{}e{exponent}", with_point_after(1)),
    }
}

/// The number that a text such as `-1.25e-7` means.
pub(crate) fn read(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)?;
    let (sign, size) = mantissa.strip_prefix('-').map_or((1, mantissa), |size| (-1, size));
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let digits = [whole, fraction].concat();
    let is_plain = (1..=MAX_LENGTH).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    let count = is_plain.then(|| digits.parse::<Number>().ok())??;
    Some(count * Number::from(sign) * power_of_ten(exponent - fraction.len() as i32))
}

/// The two ends of an interval in decimals, unless one is no number or they are crossed.
pub(crate) fn read_bounds([lo, hi]: &[String; 2]) -> Option<[Number; 2]> {
    Some([read(lo)?, read(hi)?]).filter(|[lo, hi]| lo <= hi)
}
