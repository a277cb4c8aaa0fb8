//! The constraints that every language has.

use super::Parser;
use crate::Comparison;
use crate::read::diagnostic::Result;
use crate::read::lexer::{Dialect, Token};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::{Claim, Relation};

impl<'a> Parser<'a> {
    pub(super) fn relation(&mut self) -> Result<Relation<'a>> {
        let start = self.span();
        self.context.build.spend(NAMED_WORK, start)?;
        self.nesting.enter(start)?;
        let claim = if self.group_ends_constraint(0) {
            self.advance();
            let inner = if self.dialect == Dialect::RealPaver { self.guarded()? } else { self.relation()? };
            self.expect(Token::Close, "`)`")?;
            inner.claim
        } else if self.eat_constraint_named("integer") {
            let operand = self.expression()?;
            self.expect(Token::Close, "`)`")?;
            Claim::Integer(self.keep(operand))
        } else if self.dialect == Dialect::RealPaver && self.eat_constraint_named("table") {
            self.table()?
        } else if self.dialect == Dialect::RealPaver && self.eat_constraint_named("piecewise") {
            self.piecewise()?
        } else {
            self.comparison()?
        };
        self.nesting.leave();
        Ok(Relation { claim, span: self.since(start) })
    }

    /// Whether a `(` lies this far ahead whose `)` ends a constraint, so that it is no part of an expression.
    fn group_ends_constraint(&self, ahead: usize) -> bool {
        use Token::{Arrow, Close, CloseCurly, Comma, EndOfText, Keyword, Semicolon};
        let after = self.lexeme(ahead).after_group as usize;
        after > 0
            && matches!(self.lexemes[after].token, Semicolon | Comma | Close | CloseCurly | Arrow | Keyword | EndOfText)
    }

    /// Takes `word(` if that starts a whole constraint.
    fn eat_constraint_named(&mut self, word: &str) -> bool {
        self.group_ends_constraint(1) && self.eat_word(word) && self.eat(Token::Open)
    }

    fn comparison(&mut self) -> Result<Claim<'a>> {
        let left = self.expression()?;
        if self.eat_word("in") {
            let set = self.expression()?;
            return Ok(Claim::Within(self.keep([left, set])));
        }
        let Some((comparison, swapped)) = comparison_of(self.peek()) else {
            let equals = if self.dialect == Dialect::RealPaver { "==" } else { "=" };
            return self.unexpected(&format!("`{equals}`, `<=`, `>=`, `<`, `>` or `in`"));
        };
        match (self.dialect, self.peek()) {
            (Dialect::Minibex, Token::DoubleEquals) => return self.span().fail("Minibex writes an equation with `=`"),
            (Dialect::RealPaver, Token::Equals) => return self.span().fail("RealPaver writes an equation with `==`"),
            _ => self.advance(),
        };
        let right = self.expression()?;
        if comparison_of(self.peek()).is_some() {
            return self.span().fail("a constraint has one comparison: part two constraints, or write `e in [a, b]`");
        }
        Ok(Claim::Compare(comparison, self.keep(if swapped { [right, left] } else { [left, right] })))
    }
}

/// The comparison that a token stands for, and whether its sides change places.
fn comparison_of(token: Token) -> Option<(Comparison, bool)> {
    match token {
        Token::Equals | Token::DoubleEquals => Some((Comparison::Equal, false)),
        Token::AtMost => Some((Comparison::AtMost, false)),
        Token::AtLeast => Some((Comparison::AtMost, true)),
        Token::Less => Some((Comparison::Below, false)),
        Token::Greater => Some((Comparison::Below, true)),
        _ => None,
    }
}
