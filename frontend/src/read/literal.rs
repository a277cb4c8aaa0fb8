//! The exact values of number literals.

use super::diagnostic::{Result, Span};
use super::limits::MAX_DIGITS;
use crate::Number;

/// The value of a text that the lexer took for a number.
pub fn value(text: &str, span: Span) -> Result<Number> {
    match text.strip_prefix('#') {
        Some(digits) => bit_pattern(digits, span),
        None => decimal(text, span),
    }
}

fn bit_pattern(digits: &str, span: Span) -> Result<Number> {
    let Ok(bits) = u64::from_str_radix(digits, 16) else {
        return span.fail("`#` starts the 16 hexadecimal digits of a double; a comment starts with `//`");
    };
    Number::try_from(f64::from_bits(bits)).or_else(|_| span.fail("these bits are not those of a finite number"))
}

fn decimal(text: &str, span: Span) -> Result<Number> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let count = whole.len() + fraction.len();
    if count > MAX_DIGITS {
        return span.fail(format!("this number has {count} digits, and the limit is {MAX_DIGITS}"));
    }
    let size = exponent.trim_start_matches(|sign: char| !sign.is_ascii_digit());
    let Some(size) = size.parse().ok().filter(|&size: &usize| size <= MAX_DIGITS) else {
        return span.fail(format!("the exponent of this number is past the limit of ±{MAX_DIGITS}"));
    };
    let negative = exponent.starts_with(['-', '−', '–']);
    let (up, down) = if negative { (0, fraction.len() + size) } else { (size, fraction.len()) };

    let digits = whole.bytes().chain(fraction.bytes());
    let integer = if count <= 19 {
        Number::from(digits.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')))
    } else {
        digits.map(char::from).collect::<String>().parse().expect("the lexer passes only digits")
    };
    let scale = up.abs_diff(down);
    let scale = if scale <= 19 { Number::from(10u64.pow(scale as u32)) } else { Number::from(10).pow(scale) };
    Ok(if up >= down { integer * scale } else { integer / scale })
}
