//! Prints expressions in Minibex syntax.

use std::fmt::{self, Write};

use boxwood_isa::{Binary, Unary};
use dashu_base::Abs;

use crate::{Expr, Graph, Node, Number};

/// How many characters are printed unless a precision asks for another number.
const DEFAULT_LENGTH: usize = 1000;

/// A leaf of an expression that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// The variable with this index.
    Variable(u32),
    /// The parameter with this index.
    Parameter(u32),
}

impl Graph {
    /// An expression in Minibex syntax, with no more brackets than it needs.
    ///
    /// Shared nodes can make the text huge, so it ends in `...` after about 1000 characters, or after as many as a
    /// precision such as `{:.80}` asks for.
    ///
    /// ```
    /// let model = boxwood_frontend::read_expression("((x)+1/4) * (y^2)", &[])?.model;
    /// let text = model.graph.display(model.objective.unwrap(), |symbol| model.name(symbol)).to_string();
    /// assert_eq!(text, "(x + 0.25)*y^2");
    /// # Ok::<(), boxwood_frontend::ModelError>(())
    /// ```
    pub fn display<N: fmt::Display>(&self, expr: Expr, names: impl Fn(Symbol) -> N) -> impl fmt::Display {
        Printer { graph: self, root: expr, names }
    }
}

impl crate::Model {
    /// The name of a variable or parameter.
    #[doc(hidden)]
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Variable(index) => &self.variables[index as usize].name,
            Symbol::Parameter(index) => &self.parameters[index as usize].name,
        }
    }
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    Exponent(i32),
    /// An expression that needs brackets if it is looser than `level`, or has a sign and is not `leading`.
    Operand {
        expr: Expr,
        level: Level,
        leading: bool,
    },
}

struct Printer<'a, F> {
    graph: &'a Graph,
    root: Expr,
    names: F,
}

impl<N: fmt::Display, F: Fn(Symbol) -> N> fmt::Display for Printer<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = f.precision().unwrap_or(DEFAULT_LENGTH);
        let mut text = String::new();
        let mut pending = vec![whole(self.root)];
        while text.len() <= limit
            && let Some(piece) = pending.pop()
        {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Exponent(exponent) if exponent < 0 => write!(text, "^({exponent})")?,
                Piece::Exponent(exponent) => write!(text, "^{exponent}")?,
                Piece::Operand { expr, level, leading } => self.open(expr, level, leading, &mut text, &mut pending)?,
            }
        }
        match text.char_indices().nth(limit) {
            Some((cut, _)) => write!(f, "{}...", &text[..cut]),
            None => write!(f, "{text}{}", if pending.is_empty() { "" } else { "..." }),
        }
    }
}

impl<N: fmt::Display, F: Fn(Symbol) -> N> Printer<'_, F> {
    /// Prints a leaf, or puts the pieces of an operation on the stack.
    fn open(
        &self,
        expr: Expr,
        level: Level,
        leading: bool,
        text: &mut String,
        pending: &mut Vec<Piece>,
    ) -> fmt::Result {
        use Piece::{Exponent, Text};
        let node = self.graph.node(expr);
        let number = self.graph.as_number(expr).map(number_text).unwrap_or_default();
        let has_sign = matches!(node, Node::Neg(_)) || number.starts_with('-');
        let own_level = match node {
            Node::Add(..) | Node::Sub(..) => Level::Sum,
            Node::Binary(Binary::Mul | Binary::Div, ..) => Level::Product,
            _ if has_sign || number.contains('/') => Level::Product,
            Node::Power(..) | Node::Unary(Unary::Sqr, _) | Node::Binary(Binary::Pow, ..) => Level::Power,
            _ => Level::Atom,
        };
        let bracketed = own_level < level || (has_sign && !leading);
        if bracketed {
            text.push('(');
            pending.push(Text(")"));
        }
        let left = |expr, level| Piece::Operand { expr, level, leading: leading || bracketed };
        let right = |expr, level| Piece::Operand { expr, level, leading: false };
        let pieces: &[Piece] = match node {
            Node::Variable(index) => return write!(text, "{}", (self.names)(Symbol::Variable(index))),
            Node::Parameter(index) => return write!(text, "{}", (self.names)(Symbol::Parameter(index))),
            Node::Number(_) => return text.write_str(&number),
            Node::Pi => &[Text("pi")],
            Node::Neg(a) => &[Text("-"), right(a, Level::Product)],
            Node::Add(a, b) => &[left(a, Level::Sum), Text(" + "), right(b, Level::Product)],
            Node::Sub(a, b) => &[left(a, Level::Sum), Text(" - "), right(b, Level::Product)],
            Node::Binary(Binary::Mul, a, b) => &[left(a, Level::Product), Text("*"), right(b, Level::Power)],
            Node::Binary(Binary::Div, a, b) => &[left(a, Level::Product), Text("/"), right(b, Level::Power)],
            Node::Binary(Binary::Pow, a, b) => &[left(a, Level::Atom), Text("^"), right(b, Level::Atom)],
            Node::Unary(Unary::Sqr, a) => &[left(a, Level::Atom), Exponent(2)],
            Node::Power(a, exponent) => &[left(a, Level::Atom), Exponent(exponent)],
            Node::Unary(op, a) => &[Text(op.mnemonic()), Text("("), whole(a), Text(")")],
            Node::Binary(op, a, b) => &[Text(op.mnemonic()), Text("("), whole(a), Text(", "), whole(b), Text(")")],
            Node::Chi(a, b, c) => &[Text("chi("), whole(a), Text(", "), whole(b), Text(", "), whole(c), Text(")")],
        };
        pending.extend(pieces.iter().rev());
        Ok(())
    }
}

fn whole(expr: Expr) -> Piece {
    Piece::Operand { expr, level: Level::Sum, leading: true }
}

/// The exact value, as a decimal if that ends and is not much longer than the fraction.
fn number_text(number: &Number) -> String {
    let fraction = number.to_string();
    // A denominator of only twos and fives divides this power of ten.
    let places = dashu_base::BitTest::bit_len(number.denominator());
    let scaled = number.clone().abs() * Number::from(10).pow(places);
    if !scaled.is_int() || number.is_zero() {
        return fraction;
    }
    let padded = scaled.to_string();
    let digits = padded.trim_end_matches('0');
    let (first, rest) = digits.split_at(1);
    let before_point = padded.len() as isize - places as isize;
    let decimal = match before_point {
        -3..=0 => format!("0.{}{digits}", "0".repeat(before_point.unsigned_abs())),
        count @ 1.. if count.unsigned_abs() < digits.len() => {
            format!("{}.{}", &digits[..count.unsigned_abs()], &digits[count.unsigned_abs()..])
        }
        count @ 1.. if count.unsigned_abs() < digits.len() + 6 => padded[..count.unsigned_abs()].into(),
        _ => format!("{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, before_point - 1),
    };
    let sign = if fraction.starts_with('-') { "-" } else { "" };
    if decimal.len() > fraction.len() + 4 { fraction } else { format!("{sign}{decimal}") }
}
