//! The statements of a RealPaver file.

use super::Parser;
use crate::read::diagnostic::Result;
use crate::read::lexer::Token;
use crate::read::syntax::{Claim, Declaration, Form, Relation, Statement, Term, Values};

type Item<'a> = fn(&mut Parser<'a>) -> Result<Statement<'a>>;

impl<'a> Parser<'a> {
    pub fn realpaver(&mut self) -> Result<Vec<Statement<'a>>> {
        let kinds: [(&str, Item<'a>); 6] = [
            ("Constants", Self::scalar_constant),
            ("Variables", Self::scalar_variable),
            ("Aliases", Self::alias),
            ("Functions", Self::one_line_function),
            ("Constraints", |parser| parser.guarded().map(Statement::Constraint)),
            ("Objectives", Self::objective),
        ];
        let mut statements = Vec::new();
        while self.peek() != Token::EndOfText {
            let Some(&(_, item)) = kinds.iter().find(|(keyword, _)| self.eat_word(keyword)) else {
                return self
                    .unexpected("`Constants`, `Variables`, `Aliases`, `Functions`, `Constraints` or `Objectives`");
            };
            statements.extend(self.separated(Token::Comma, item)?);
            self.expect(Token::Semicolon, "`,` or `;`")?;
        }
        if !statements.iter().any(|statement| matches!(statement, Statement::Variable { .. })) {
            return self.unexpected("`Variables`");
        }
        if !statements.iter().any(|statement| matches!(statement, Statement::Constraint(_) | Statement::Minimize(_))) {
            return self.unexpected("`Constraints` or `Objectives`");
        }
        Ok(statements)
    }

    fn scalar_constant(&mut self) -> Result<Statement<'a>> {
        let (name, value) = self.definition()?;
        let declaration = Declaration { name, sizes: &[] };
        Ok(Statement::Constant { declaration, value: self.keep(value), changeable: false })
    }

    fn scalar_variable(&mut self) -> Result<Statement<'a>> {
        let declaration = Declaration { name: self.name()?, sizes: &[] };
        let kinds = [("binary", Values::Binary), ("integer", Values::Integer), ("real", Values::Real)];
        let values = kinds.into_iter().find(|(word, _)| self.eat_word(word)).map_or(Values::Real, |(_, values)| values);
        let domain = if values != Values::Binary && self.eat_word("in") { Some(self.expression()?) } else { None };
        if self.at_word("tol") {
            self.tolerance()?;
        }
        Ok(Statement::Variable { declaration, domain: domain.map(|term| self.keep(term)), values })
    }

    /// `tol(relative, absolute)`, or the older `tol 1e-2A` and `tol 1e-2R`.
    fn tolerance(&mut self) -> Result<()> {
        let start = self.advance();
        if self.eat(Token::Open) {
            self.separated(Token::Comma, Self::expression)?;
            self.expect(Token::Close, "`)`")?;
        } else {
            self.expect(Token::Number, "a tolerance")?;
            if !self.eat_word("A") {
                self.eat_word("R");
            }
        }
        self.context.warnings.add(self.since(start), || "`tol` is ignored: one precision serves all variables".into());
        Ok(())
    }

    fn alias(&mut self) -> Result<Statement<'a>> {
        let (name, value) = self.definition()?;
        Ok(Statement::Alias(name, self.keep(value)))
    }

    fn one_line_function(&mut self) -> Result<Statement<'a>> {
        let (name, arguments) = self.signature()?;
        self.expect(Token::Equals, "`=`")?;
        let (body, result) = (self.position, self.expression()?);
        Ok(self.function(name, arguments, &[], result, body))
    }

    fn objective(&mut self) -> Result<Statement<'a>> {
        let maximise = self.eat_word("MAX");
        if !maximise {
            self.expect_word("MIN", "`MIN` or `MAX`")?;
        }
        let term = self.expression()?;
        let term = self.keep(term);
        Ok(Statement::Minimize(if maximise {
            self.keep(Term { form: Form::Neg(term), span: term.span })
        } else {
            term
        }))
    }

    /// A constraint, or `guard -> constraint`.
    pub(super) fn guarded(&mut self) -> Result<Relation<'a>> {
        let first = self.relation()?;
        if !self.eat(Token::Arrow) {
            return Ok(first);
        }
        let body = self.relation()?;
        Ok(Relation { claim: Claim::Implies(self.keep([first, body])), span: self.since(first.span) })
    }

    /// What follows `table(`.
    pub(super) fn table(&mut self) -> Result<Claim<'a>> {
        let columns = self.set()?;
        self.expect(Token::Comma, "`,`")?;
        let cells = self.set()?;
        self.expect(Token::Close, "`)`")?;
        Ok(Claim::Table(columns, cells))
    }

    /// What follows `piecewise(`.
    pub(super) fn piecewise(&mut self) -> Result<Claim<'a>> {
        let selector = self.expression()?;
        self.expect(Token::Comma, "`,`")?;
        self.expect(Token::OpenCurly, "`{`")?;
        let pieces = self.separated(Token::Comma, |parser| {
            let range = parser.expression()?;
            parser.expect(Token::Colon, "`:`")?;
            let guard = Relation { claim: Claim::Within(parser.keep([selector, range])), span: range.span };
            Ok([guard, parser.guarded()?])
        })?;
        self.expect(Token::CloseCurly, "`,` or `}`")?;
        self.expect(Token::Close, "`)`")?;
        Ok(Claim::Piecewise(self.keep_all(&pieces)))
    }
}
