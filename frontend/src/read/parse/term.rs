//! Expressions. The languages differ only in how `^` groups, and in a few kinds of bracket.

use super::Parser;
use super::realpaver_0_4::sign_warning;
use crate::graph::NUMBER_WORK;
use crate::read::diagnostic::{Result, Span};
use crate::read::lexer::{Dialect, Token};
use crate::read::literal;
use crate::read::syntax::{Counter, Form, Link, Operator, Term};

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Result<Term<'a>> {
        self.nesting.enter(self.span())?;
        let (first, mark) = (self.product()?, self.links.len());
        while let Some(operator) = self.eat_operator([(Token::Plus, Operator::Add), (Token::Minus, Operator::Sub)]) {
            let operand = self.product()?;
            self.links.push(Link { operator, operand });
        }
        self.nesting.leave();
        Ok(self.chain(first, mark))
    }

    fn product(&mut self) -> Result<Term<'a>> {
        let (first, mark) = (self.signed()?, self.links.len());
        while let Some(operator) = self.eat_operator([(Token::Star, Operator::Mul), (Token::Slash, Operator::Div)]) {
            let has_sign = self.at_sign();
            let operand = self.signed()?;
            if has_sign && operator == Operator::Div {
                self.warn_of_sign(operand.span);
            }
            self.links.push(Link { operator, operand });
        }
        Ok(self.chain(first, mark))
    }

    fn signed(&mut self) -> Result<Term<'a>> {
        let (start, mut negative) = (self.span(), false);
        while self.at_sign() {
            negative ^= self.peek() == Token::Minus;
            self.advance();
        }
        let term = self.power()?;
        let form = match term.form {
            Form::Infinity { positive } => Form::Infinity { positive: positive != negative },
            _ if negative => Form::Neg(self.keep(term)),
            form => form,
        };
        Ok(self.term(form, start))
    }

    fn power(&mut self) -> Result<Term<'a>> {
        let (base, mark) = (self.postfix()?, self.links.len());
        let mut is_tower = false;
        while self.eat(Token::Caret) {
            let (start, has_sign) = (self.position, self.at_sign());
            let operand = if has_sign || self.dialect == Dialect::RealPaver {
                self.nesting.enter(self.span())?;
                let operand = self.signed()?;
                self.nesting.leave();
                is_tower |= self.is_bare_power(start, &operand);
                operand
            } else {
                self.postfix()?
            };
            if has_sign {
                self.warn_of_sign(operand.span);
            }
            self.links.push(Link { operator: Operator::Pow, operand });
        }
        let grouping = if self.links.len() > mark + 1 { Some("(a^b)^c") } else { is_tower.then_some("a^(b^c)") };
        if let Some(grouping) = grouping {
            let message = || format!("`a^b^c` is read here as `{grouping}`; add brackets to say which you mean");
            self.context.warnings.add(self.since(base.span), message);
        }
        Ok(self.chain(base, mark))
    }

    /// Whether a term that began at the token `start` is, after its signs, a power outside any brackets.
    fn is_bare_power(&self, start: usize, term: &Term) -> bool {
        let unsigned = if let Form::Neg(inner) = term.form { inner } else { term };
        let first = self.lexemes[start..].iter().find(|lexeme| !matches!(lexeme.token, Token::Plus | Token::Minus));
        matches!(unsigned.form, Form::Chain(base, [Link { operator: Operator::Pow, .. }, ..])
            if first.is_some_and(|first| first.span.start == base.span.start))
    }

    /// Warns if a signed divisor or exponent goes on as a product, all of which Ibex puts under the sign.
    fn warn_of_sign(&mut self, span: Span) {
        match (self.dialect, self.peek()) {
            (Dialect::Minibex, Token::Star | Token::Slash) => self.context.warnings.add(span, || sign_warning("Ibex")),
            (Dialect::RealPaver, Token::Star | Token::Slash) => self.version_0_4.signed_divisors.push(span),
            _ => {}
        }
    }

    fn postfix(&mut self) -> Result<Term<'a>> {
        let mut term = self.primary()?;
        loop {
            let form = match self.peek() {
                Token::Prime => {
                    self.advance();
                    Form::Transpose(self.keep(term))
                }
                Token::Open => Form::Apply(self.keep(term), self.arguments()?),
                // In RealPaver 0.4 this bracket may close an interval, as in `[0, +oo[`.
                Token::OpenSquare if self.dialect == Dialect::RealPaver && self.lexeme(1).token != Token::Number => {
                    return Ok(term);
                }
                Token::OpenSquare => self.subscript(term)?,
                _ => return Ok(term),
            };
            term = self.term(form, term.span);
        }
    }

    fn arguments(&mut self) -> Result<&'a [Term<'a>]> {
        self.advance();
        let first = self.index()?;
        let arguments = self.list(first, Token::Comma, Self::index)?;
        self.expect(Token::Close, "`,` or `)`")?;
        Ok(arguments)
    }

    fn subscript(&mut self, target: Term<'a>) -> Result<Form<'a>> {
        self.advance();
        let index = self.index()?;
        if self.peek() == Token::Comma {
            return self.span().fail("square brackets hold one index: write `A[i][j]`, or `A(i, j)` counting from 1");
        }
        self.expect(Token::CloseSquare, "`]`")?;
        Ok(Form::Subscript(self.keep([target, index])))
    }

    fn index(&mut self) -> Result<Term<'a>> {
        let start = self.span();
        if self.eat(Token::Colon) {
            return Ok(self.term(Form::Range(None), start));
        }
        let first = self.expression()?;
        if !self.eat(Token::Colon) {
            return Ok(first);
        }
        let last = self.expression()?;
        Ok(self.term(Form::Range(Some(self.keep([first, last]))), start))
    }

    fn primary(&mut self) -> Result<Term<'a>> {
        let start = self.span();
        let form = match self.peek() {
            Token::Number => self.number()?,
            Token::Name => self.named()?,
            Token::Predefined => self.predefined()?,
            Token::Open => self.group()?,
            Token::OpenSquare => Form::Interval(self.pair(Token::CloseSquare, "`]`")?),
            Token::Less if self.dialect != Dialect::RealPaver => Form::Ball(self.pair(Token::Greater, "`>`")?),
            Token::OpenCurly if self.dialect == Dialect::RealPaver => Form::Set(self.set()?),
            Token::Bar if self.dialect != Dialect::Minibex => self.absolute_value()?,
            _ => return self.unexpected("an expression"),
        };
        Ok(self.term(form, start))
    }

    fn number(&mut self) -> Result<Form<'a>> {
        let span = self.advance();
        let text = span.of(self.text);
        if let Some(&known) = self.literals.get(text) {
            return Ok(Form::Number(known));
        }
        let expr = self.context.build.number(literal::value(text, span)?);
        self.context.build.spend(NUMBER_WORK, span)?;
        self.literals.insert(text, expr);
        Ok(Form::Number(expr))
    }

    fn named(&mut self) -> Result<Form<'a>> {
        let is_call = self.lexeme(1).token == Token::Open;
        match self.span().of(self.text) {
            "sum" if is_call && self.lexeme(3).token == Token::Equals => self.sum(),
            "oo" | "inf" | "∞" if !is_call => {
                self.advance();
                Ok(Form::Infinity { positive: true })
            }
            _ => match self.array_entry()? {
                Some(entry) => Ok(Form::Name(entry.key)),
                None => Ok(Form::Name(self.name()?.key)),
            },
        }
    }

    fn sum(&mut self) -> Result<Form<'a>> {
        self.position += 2;
        let counter = self.counter()?;
        self.expect(Token::Comma, "`,`")?;
        let body = self.expression()?;
        self.expect(Token::Close, "`)`")?;
        Ok(Form::Sum(counter, self.keep(body)))
    }

    pub(super) fn counter(&mut self) -> Result<&'a Counter<'a>> {
        let name = self.name()?;
        self.expect(Token::Equals, "`=`")?;
        let first = self.expression()?;
        self.expect(Token::Colon, "`:`")?;
        let last = self.expression()?;
        Ok(self.keep(Counter { name, first, last }))
    }

    fn group(&mut self) -> Result<Form<'a>> {
        if self.lexeme(0).after_group == 0 {
            return self.span().fail("this `(` is never closed");
        }
        self.advance();
        let first = self.expression()?;
        let form = match self.peek() {
            _ if self.dialect == Dialect::RealPaver => first.form,
            Token::Comma => Form::Row(self.list(first, Token::Comma, Self::expression)?),
            Token::Semicolon => Form::Column(self.list(first, Token::Semicolon, Self::expression)?),
            _ => first.form,
        };
        self.expect(Token::Close, "`)`")?;
        Ok(form)
    }

    fn pair(&mut self, close: Token, wanted: &str) -> Result<&'a [Term<'a>; 2]> {
        self.advance();
        let first = self.expression()?;
        self.interval_separator()?;
        let second = self.expression()?;
        self.expect(close, wanted)?;
        Ok(self.keep([first, second]))
    }

    pub(super) fn interval_separator(&mut self) -> Result<()> {
        if self.eat(Token::Dots) {
            Ok(())
        } else {
            self.expect(Token::Comma, "`,` between the two numbers of an interval")
        }
    }

    pub(super) fn set(&mut self) -> Result<&'a [Term<'a>]> {
        self.expect(Token::OpenCurly, "`{`")?;
        let first = self.expression()?;
        let members = self.list(first, Token::Comma, Self::expression)?;
        self.expect(Token::CloseCurly, "`,` or `}`")?;
        Ok(members)
    }

    fn absolute_value(&mut self) -> Result<Form<'a>> {
        self.advance();
        let inner = self.expression()?;
        self.expect(Token::Bar, "`|`")?;
        Ok(Form::Abs(self.keep(inner)))
    }

    fn list(
        &mut self,
        first: Term<'a>,
        separator: Token,
        item: fn(&mut Self) -> Result<Term<'a>>,
    ) -> Result<&'a [Term<'a>]> {
        let mark = self.items.len();
        self.items.push(first);
        while self.eat(separator) {
            let next = item(self)?;
            self.items.push(next);
        }
        let items = self.keep_all(&self.items[mark..]);
        self.items.truncate(mark);
        Ok(items)
    }

    /// Closes the chain whose links begin at `mark`.
    fn chain(&mut self, first: Term<'a>, mark: usize) -> Term<'a> {
        if self.links.len() == mark {
            return first;
        }
        let links = self.keep_all(&self.links[mark..]);
        self.links.truncate(mark);
        self.term(Form::Chain(self.keep(first), links), first.span)
    }

    fn eat_operator(&mut self, choices: [(Token, Operator); 2]) -> Option<Operator> {
        choices.into_iter().find(|&(token, _)| self.eat(token)).map(|(_, operator)| operator)
    }

    fn at_sign(&self) -> bool {
        matches!(self.peek(), Token::Plus | Token::Minus)
    }

    fn term(&self, form: Form<'a>, start: Span) -> Term<'a> {
        Term { form, span: self.since(start) }
    }
}
