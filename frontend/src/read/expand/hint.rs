//! What to say of a name that is not known.
//!
//! The name of one function is often a letter away from that of another, as `coth` is from `cosh`. Following such a
//! suggestion would prove a wrong answer, so a built-in function is suggested only for its own letters.

use super::Expander;
use super::call::builtin_names;
use crate::read::diagnostic::{Result, Span};
use crate::read::names::NameKey;

/// Functions that other languages have, and how to write them.
const REWORDINGS: &[(&[&str], &str)] = &[
    (&["log", "lg", "logb"], "`ln(x)` for the natural logarithm, or `ln(x)/ln(b)` for the base b"),
    (&["log1p"], "`ln(1 + x)`"),
    (&["expm1"], "`exp(x) - 1`"),
    (&["exp2"], "`2^x`"),
    (&["exp10"], "`10^x`"),
    (&["cotan", "ctg"], "`cot(x)`"),
    (&["cosec"], "`csc(x)`"),
    (&["coth"], "`cosh(x)/sinh(x)`"),
    (&["sech"], "`1/cosh(x)`"),
    (&["csch"], "`1/sinh(x)`"),
    (&["acot", "arccot"], "`atan(1/x)` or `pi/2 - atan(x)`, whichever you mean for x < 0"),
    (&["asec", "arcsec"], "`acos(1/x)`"),
    (&["acsc", "arccsc"], "`asin(1/x)`"),
    (&["sind"], "`sin(x*pi/180)`"),
    (&["cosd"], "`cos(x*pi/180)`"),
    (&["tand"], "`tan(x*pi/180)`"),
    (&["root", "surd"], "`nthroot(x, n)`"),
    (&["tgamma"], "`gamma(x)`"),
    (&["gammaln", "loggamma"], "`lgamma(x)`"),
    (&["factorial"], "`gamma(x + 1)`"),
    (&["psi"], "`digamma(x)`"),
    (&["j0", "j1", "jn", "jv"], "`besselj(n, x)`"),
    (&["trunc"], "`sign(x)*floor(abs(x))`"),
    (&["mod"], "`a - b*floor(a/b)`"),
    (&["if", "ifelse", "where"], "`chi(a, b, c)`, which is b where a <= 0 and c elsewhere"),
    (&["fabs"], "`abs(x)`"),
    (&["ceiling"], "`ceil(x)`"),
    (&["power"], "`a^b`"),
    (&["dot"], "`u'*v`"),
    (&["not"], "the opposite comparison, such as `!=` for `=`"),
];

/// Longer names of the built-in functions.
const LONG_NAMES: [(&str, &str); 5] =
    [("sine", "sin"), ("cosine", "cos"), ("tangent", "tan"), ("minimum", "min"), ("maximum", "max")];

impl Expander<'_> {
    pub(super) fn unknown_name<T>(&self, key: NameKey, span: Span) -> Result<T> {
        let word = self.check_not_hidden(key, span)?;
        let hint = if word == "e" { "; write Euler's number as `exp(1)`".into() } else { self.suggestion(&word) };
        span.fail(format!("unknown name `{word}`{hint}"))
    }

    pub(super) fn unknown_function<T>(&self, key: NameKey, span: Span) -> Result<T> {
        let word = self.check_not_hidden(key, span)?;
        let lower = word.to_ascii_lowercase();
        let hint = match REWORDINGS.iter().find(|(names, _)| names.contains(&&*lower)) {
            Some((_, rewording)) => format!("; write {rewording}"),
            None => {
                same_builtin(&lower).map_or_else(|| self.suggestion(&word), |name| format!("; did you mean `{name}`?"))
            }
        };
        span.fail(format!("unknown function `{word}`{hint}"))
    }

    /// The name as written, unless it is declared where a function's body cannot see it.
    fn check_not_hidden(&self, key: NameKey, span: Span) -> Result<String> {
        let word = self.quote(span);
        if self.scope.exists(key) {
            return span.fail(format!(
                "`{word}` is not known here: a function sees only its arguments, the constants and earlier functions"
            ));
        }
        Ok(word)
    }

    /// The end of a message about what may be a misspelling of a declared name.
    pub(super) fn suggestion(&self, word: &str) -> String {
        const LONGEST: usize = 40;
        const MOST_CANDIDATES: usize = 20_000;
        let lower = word.to_ascii_lowercase();
        let missing_letters = |candidate: &str| lower.chars().filter(|&letter| !candidate.contains(letter)).count();
        let declared = self.scope.visible().map(|key| self.names.resolve(key));
        let nearest = declared
            .take(MOST_CANDIDATES)
            .filter(|&candidate| {
                candidate != word && word.len() <= LONGEST && candidate.len().abs_diff(word.len()) <= 2
            })
            .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
            .filter(|&(distance, _)| distance <= ((word.len() + 1) / 3).min(2))
            .min_by_key(|&(distance, candidate)| (distance, missing_letters(candidate), candidate.len()));
        nearest.map(|(_, candidate)| format!("; did you mean `{candidate}`?")).unwrap_or_default()
    }
}

/// The built-in function that a word in lower case names: as it is, in full, or with two neighbouring letters swapped.
fn same_builtin(word: &str) -> Option<&'static str> {
    let word = LONG_NAMES.iter().find(|(long, _)| *long == word).map_or(word, |&(_, short)| short);
    let is_swap = |name: &str| strsim::osa_distance(word, name) == 1 && strsim::hamming(word, name) == Ok(2);
    builtin_names()
        .find(|&name| name == word)
        .or_else(|| builtin_names().find(|name| name.len() == word.len() && is_swap(name)))
}
