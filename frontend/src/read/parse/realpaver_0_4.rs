//! What RealPaver 0.4 has and 1.1 has not. None of it is valid in 1.1, so one parser reads both.

use boxwood_isa::Unary;
use rustc_hash::FxHashSet;

use super::{Parser, Section};
use crate::Node;
use crate::read::diagnostic::{Result, Span, one_line};
use crate::read::lexer::Token;
use crate::read::limits::MAX_ENTRIES;
use crate::read::syntax::{Claim, Comparator, Form, Name, Relation, Statement, Term, Values};

#[derive(Default)]
pub(super) struct State {
    /// An equation is written with `=`, so the text is of version 0.4.
    pub has_single_equals: bool,
    /// The signed divisors that a product follows.
    pub signed_divisors: Vec<Span>,
    /// The names of the arrays. Each entry is a scalar variable with a name such as `x[2]`.
    arrays: FxHashSet<Box<str>>,
}

/// What follows `in` in a declaration.
#[derive(Clone, Copy)]
pub(super) struct WrittenDomain<'a> {
    pub set: &'a Term<'a>,
    /// Whether the bracket at each end faces outward, as in `]0, 1[`.
    is_open: [bool; 2],
}

impl<'a> Parser<'a> {
    /// Skips one item of a block such as `Branch`.
    pub(super) fn skip_setting(&mut self, keyword: Span) -> Result<()> {
        let word = keyword.of(self.text);
        self.context.warnings.add(keyword, || format!("`{word}` is ignored: Boxwood's own options take its place"));
        // Stopping at a keyword keeps a missing `;` from hiding the next statement.
        while !matches!(self.peek(), Token::Comma | Token::Semicolon | Token::EndOfText)
            && Section::named(self.span().of(self.text)).is_none()
        {
            self.advance();
        }
        Ok(())
    }

    /// Skips a `$`, which marks a constraint as redundant, and a name such as `_balance:`.
    pub(super) fn skip_label(&mut self) {
        self.eat(Token::Dollar);
        if self.span().of(self.text).starts_with('_') && self.lexeme(1).token == Token::Colon {
            self.position += 2;
        }
    }

    /// Takes `int` or `real` before a name, and a `$`, which only hides a variable from RealPaver's output.
    pub(super) fn type_prefix(&mut self) -> Option<Values> {
        let next = self.lexeme(1);
        let is_suffix = ["in", "real", "integer", "binary", "tol"]
            .iter()
            .any(|word| next.span.of(self.text).eq_ignore_ascii_case(word));
        let mut values = None;
        if next.token == Token::Dollar || (next.token == Token::Name && !is_suffix) {
            let kinds = [("int", Values::Integer), ("real", Values::Real)];
            values = kinds.into_iter().find(|(word, _)| self.eat_word(word)).map(|(_, values)| values);
        }
        self.eat(Token::Dollar);
        values
    }

    /// `x`, or the entries of `x[1..3]`.
    pub(super) fn variable_names(&mut self) -> Result<Vec<Name>> {
        let name = self.name()?;
        if !self.eat(Token::OpenSquare) {
            return Ok(vec![name]);
        }
        let first = self.array_index()?;
        if !self.eat(Token::Comma) {
            self.expect(Token::Dots, "`..` and the last index")?;
        }
        let last = self.array_index()?;
        self.expect(Token::CloseSquare, "`]`")?;
        let (word, span) = (name.span.of(self.text), self.since(name.span));
        if last < first || last - first >= MAX_ENTRIES {
            return span.fail(format!("an array has from 1 to {MAX_ENTRIES} entries"));
        }
        self.context.build.spend((last - first).saturating_mul(word.len() / 4), span)?;
        self.version_0_4.arrays.insert(word.into());
        (first..=last).map(|index| self.intern(&format!("{word}[{index}]"), span)).collect()
    }

    /// `x[2]`, if `x` is an array.
    pub(super) fn array_entry(&mut self) -> Result<Option<Name>> {
        let (start, word) = (self.span(), self.span().of(self.text));
        if self.lexeme(1).token != Token::OpenSquare || !self.version_0_4.arrays.contains(word) {
            return Ok(None);
        }
        self.position += 2;
        let index = self.array_index()?;
        self.expect(Token::CloseSquare, "`]`")?;
        self.intern(&format!("{word}[{index}]"), self.since(start)).map(Some)
    }

    fn array_index(&mut self) -> Result<usize> {
        let Ok(index) = self.span().of(self.text).parse() else { return self.unexpected("an index") };
        self.advance();
        Ok(index)
    }

    /// An interval whose brackets may face outward, or else any expression.
    pub(super) fn domain(&mut self) -> Result<WrittenDomain<'a>> {
        let (start, position, opens_below) = (self.span(), self.position, self.peek() == Token::CloseSquare);
        if self.eat(Token::CloseSquare) || self.eat(Token::OpenSquare) {
            let lower = self.bound()?;
            self.interval_separator()?;
            let upper = self.bound()?;
            let opens_above = self.eat(Token::OpenSquare);
            if !opens_above {
                self.expect(Token::CloseSquare, "`]`")?;
            }
            let goes_on = matches!(self.peek(), Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Caret);
            if !goes_on {
                let set = self.keep(Term { form: Form::Interval(self.keep([lower, upper])), span: self.since(start) });
                return Ok(WrittenDomain { set, is_open: [opens_below, opens_above] });
            }
            self.position = position;
        }
        let set = self.expression()?;
        Ok(WrittenDomain { set: self.keep(set), is_open: [false; 2] })
    }

    /// A bound, which may have `pred` or `succ` before it unless the model has such a name.
    fn bound(&mut self) -> Result<Term<'a>> {
        let (start, word) = (self.span(), self.span().of(self.text));
        if !matches!(word, "pred" | "succ") || self.context.names.contains(word) {
            return self.expression();
        }
        self.advance();
        let of = self.expression()?;
        Ok(Term { form: Form::Neighbour { is_above: word == "succ", of: self.keep(of) }, span: self.since(start) })
    }

    /// Adds a strict inequality for each finite end whose bracket faces outward.
    pub(super) fn exclude_open_ends(&self, name: Name, domain: WrittenDomain<'a>, statements: &mut Vec<Statement<'a>>) {
        let Form::Interval(ends) = domain.set.form else { return };
        for ((&end, comparator), is_open) in
            ends.iter().zip([Comparator::Greater, Comparator::Less]).zip(domain.is_open)
        {
            if is_open && !matches!(end.form, Form::Infinity { .. }) {
                let variable = self.keep(Term { form: Form::Name(name.key), span: name.span });
                let claim = Claim::Compare(variable, self.keep([(comparator, end)]));
                statements.push(Statement::Constraint(Relation { claim, span: name.span.to(domain.set.span) }));
            }
        }
    }

    /// A constant such as `@pi`.
    pub(super) fn predefined(&mut self) -> Result<Form<'a>> {
        let (span, graph) = (self.span(), &mut self.context.build.graph);
        let (pi, one, two) = (graph.insert(Node::Pi), graph.number(1), graph.number(2));
        let mut quarter_turns = |count: i32| {
            let count = graph.number(count);
            let factor = graph.div(count, two);
            graph.mul(factor, pi)
        };
        let value = match span.of(self.text) {
            "@pi" => pi,
            "@pi_2" => quarter_turns(1),
            "@3_pi_2" => quarter_turns(3),
            "@2_pi" => quarter_turns(4),
            "@5_pi_2" => quarter_turns(5),
            "@3_pi" => quarter_turns(6),
            "@7_pi_2" => quarter_turns(7),
            "@4_pi" => quarter_turns(8),
            "@inv_pi" => graph.div(one, pi),
            "@e" => graph.unary(Unary::Exp, one),
            "@log2" => graph.unary(Unary::Ln, two),
            "@sqrt2" => graph.unary(Unary::Sqrt, two),
            word => return span.fail(format!("unknown predefined constant `{}`", one_line(word))),
        };
        self.advance();
        Ok(Form::Number(value))
    }

    /// Warns of each `a/-b*c`, once it is known that the text is of the version that reads it otherwise.
    pub(super) fn warn_of_signed_divisors(&mut self) {
        if self.version_0_4.has_single_equals {
            for &span in &self.version_0_4.signed_divisors {
                self.context.warnings.add(span, || sign_warning("RealPaver 0.4"));
            }
        }
    }
}

pub(super) fn sign_warning(peer: &str) -> String {
    format!("this sign applies to one factor, but {peer} gives it the whole product after it; add brackets")
}
