//! The constraints that every language has.

use super::Parser;
use crate::read::diagnostic::Result;
use crate::read::lexer::{Dialect, Token};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::{Claim, Comparator, Relation};

impl<'a> Parser<'a> {
    /// A constraint, in which `and` binds tighter than `or`.
    ///
    /// Both words stand only where no name can, so a model may still declare them.
    pub(super) fn relation(&mut self) -> Result<Relation<'a>> {
        self.joined("or", Claim::Any, |parser| parser.joined("and", Claim::All, Self::simple_relation))
    }

    fn joined(
        &mut self,
        word: &str,
        join: fn(&'a [Relation<'a>]) -> Claim<'a>,
        operand: fn(&mut Self) -> Result<Relation<'a>>,
    ) -> Result<Relation<'a>> {
        let first = operand(self)?;
        if !self.at_word(word) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat_word(word) {
            operands.push(operand(self)?);
        }
        Ok(Relation { claim: join(self.keep_all(&operands)), span: self.since(first.span) })
    }

    fn simple_relation(&mut self) -> Result<Relation<'a>> {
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
        let next = self.lexemes[after];
        let is_connective = || ["or", "and"].iter().any(|word| next.span.of(self.text).eq_ignore_ascii_case(word));
        after > 0
            && (matches!(next.token, Semicolon | Comma | Close | CloseCurly | Arrow | Keyword | EndOfText)
                || is_connective())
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
        let mut links = Vec::new();
        let mut directions = [false; 2];
        while let Some(comparator) = comparator_of(self.peek()) {
            match (self.dialect, self.peek()) {
                (Dialect::Minibex, Token::DoubleEquals) => {
                    return self.span().fail("Minibex writes an equation with `=`");
                }
                (Dialect::RealPaver, Token::Equals) => self.version_0_4.has_single_equals = true,
                _ => {}
            }
            directions[0] |= matches!(comparator, Comparator::AtMost | Comparator::Less);
            directions[1] |= matches!(comparator, Comparator::AtLeast | Comparator::Greater);
            let has_not_equal =
                links.first().is_some_and(|&(first, _)| [first, comparator].contains(&Comparator::NotEqual));
            if has_not_equal || directions == [true; 2] {
                return self.span().fail("a chain of comparisons runs one way, and has no `!=`; join these with `and`");
            }
            self.advance();
            links.push((comparator, self.expression()?));
        }
        if links.is_empty() {
            let equals = if self.dialect == Dialect::RealPaver { "==" } else { "=" };
            return self.unexpected(&format!("`{equals}`, `!=`, `<=`, `>=`, `<`, `>` or `in`"));
        }
        Ok(Claim::Compare(self.keep(left), self.keep_all(&links)))
    }
}

fn comparator_of(token: Token) -> Option<Comparator> {
    match token {
        Token::Equals | Token::DoubleEquals => Some(Comparator::Equal),
        Token::NotEquals => Some(Comparator::NotEqual),
        Token::AtMost => Some(Comparator::AtMost),
        Token::AtLeast => Some(Comparator::AtLeast),
        Token::Less => Some(Comparator::Less),
        Token::Greater => Some(Comparator::Greater),
        _ => None,
    }
}
