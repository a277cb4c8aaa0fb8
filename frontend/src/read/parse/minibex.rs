//! The blocks of a Minibex file, and constraints with no blocks around them.

use super::Parser;
use crate::read::diagnostic::Result;
use crate::read::lexer::{Dialect, Token};
use crate::read::syntax::{Claim, Comparator, Constant, Declaration, Form, Function, Name, Statement, Term, Values};

impl<'a> Parser<'a> {
    pub fn minibex(&mut self) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        if self.eat_word("constants") {
            while matches!(self.peek(), Token::Name | Token::Star) {
                statements.push(self.constant()?);
                self.end_declaration()?;
            }
        }
        self.functions(&mut statements)?;
        self.expect_word("variables", "`variables`")?;
        let mut list_start = statements.len();
        loop {
            statements.push(self.variable()?);
            if self.peek() == Token::Semicolon {
                self.warn_of_shared_domain(&statements[list_start..]);
                list_start = statements.len();
            }
            self.end_declaration()?;
            if self.peek() != Token::Name || self.at_maximize() {
                break;
            }
        }
        self.functions(&mut statements)?;
        let maximizes = self.eat_word("maximize");
        let has_objective = maximizes || self.eat_word("minimize");
        if has_objective {
            let objective = self.expression()?;
            statements.push(Statement::Objective { term: self.keep(objective), maximizes });
            self.eat(Token::Semicolon);
        }
        if self.eat_word("constraints") {
            statements.extend(self.constraints()?);
            self.expect_word("end", "`end`")?;
        } else if has_objective {
            self.eat_word("end");
        } else {
            return self.unexpected("`constraints` or `minimize`");
        }
        self.eat(Token::Semicolon);
        self.expect(Token::EndOfText, "the end of the model")?;
        Ok(statements)
    }

    pub fn inline(&mut self) -> Result<Vec<Statement<'a>>> {
        let statements = self.constraints()?;
        if statements.is_empty() || self.peek() != Token::EndOfText {
            return self.unexpected("a constraint");
        }
        Ok(statements)
    }

    /// Ibex has no `maximize`, so the word may also be the name of one more variable.
    fn at_maximize(&self) -> bool {
        let next = self.lexeme(1);
        let declares = matches!(next.token, Token::Semicolon | Token::Comma | Token::OpenSquare);
        self.at_word("maximize") && !declares && !next.span.of(self.text).eq_ignore_ascii_case("in")
    }

    fn constant(&mut self) -> Result<Statement<'a>> {
        let is_changeable = self.eat(Token::Star);
        let declaration = self.declaration()?;
        let is_member = self.eat_word("in");
        if !is_member && !self.eat(Token::Equals) {
            self.check_not_misspelt(declaration.name, "variables")?;
            return self.unexpected("`=` or `in`");
        }
        let value = self.expression()?;
        Ok(Statement::Constant(Constant { declaration, value: self.keep(value), is_changeable, is_member }))
    }

    fn variable(&mut self) -> Result<Statement<'a>> {
        let declaration = self.declaration()?;
        let domain = if self.eat_word("in") { Some(self.expression()?) } else { None };
        if domain.is_none() && !matches!(self.peek(), Token::Semicolon | Token::Comma) {
            self.check_not_misspelt(declaration.name, "constraints")?;
            return self.unexpected("`in` or `;`");
        }
        Ok(Statement::Variable { declaration, domain: domain.map(|term| self.keep(term)), values: Values::Real })
    }

    /// A misspelt keyword reads as one more name of the block before it.
    fn check_not_misspelt(&self, name: Name, keyword: &str) -> Result<()> {
        let word = name.span.of(self.text);
        if word.len() < 2 * keyword.len() && strsim::osa_distance(&word.to_ascii_lowercase(), keyword) <= 2 {
            return name.span.fail(format!("unknown keyword `{word}`; did you mean `{keyword}`?"));
        }
        Ok(())
    }

    fn end_declaration(&mut self) -> Result<()> {
        if self.peek() == Token::Comma && self.lexeme(1).token != Token::Number {
            self.advance();
            return Ok(());
        }
        self.expect(Token::Semicolon, "`;`")
    }

    fn declaration(&mut self) -> Result<Declaration<'a>> {
        let name = self.name()?;
        let mut sizes = Vec::new();
        while self.peek() == Token::OpenSquare {
            let bracket = self.advance();
            if sizes.len() == 2 {
                return bracket.fail("an array has at most two sizes, its rows and its columns");
            }
            sizes.push(self.expression()?);
            self.expect(Token::CloseSquare, "`]`")?;
        }
        Ok(Declaration { name, sizes: self.keep_all(&sizes) })
    }

    fn functions(&mut self, statements: &mut Vec<Statement<'a>>) -> Result<()> {
        while self.eat_word("function") {
            let (name, arguments) = self.signature()?;
            let body = self.position;
            let mut locals = Vec::new();
            while self.peek() == Token::Name {
                locals.push(self.definition()?);
                self.expect(Token::Semicolon, "`;`")?;
            }
            self.expect_word("return", "`return`")?;
            let result = self.expression()?;
            statements.push(self.function(name, arguments, &locals, result, body));
            self.eat(Token::Semicolon);
            self.expect_word("end", "`end`")?;
            self.eat(Token::Semicolon);
        }
        Ok(())
    }

    /// `f(x, v[2])`.
    pub(super) fn signature(&mut self) -> Result<(Name, &'a [Declaration<'a>])> {
        let name = self.name()?;
        self.expect(Token::Open, "`(`")?;
        let arguments = self.separated(Token::Comma, Self::declaration)?;
        self.expect(Token::Close, "`,` or `)`")?;
        Ok((name, self.keep_all(&arguments)))
    }

    /// `name = e`.
    pub(super) fn definition(&mut self) -> Result<(Name, Term<'a>)> {
        let name = self.name()?;
        self.expect(Token::Equals, "`=`")?;
        Ok((name, self.expression()?))
    }

    /// The function whose body began at the token `body` and has just been read.
    pub(super) fn function(
        &self,
        name: Name,
        arguments: &'a [Declaration<'a>],
        locals: &[(Name, Term<'a>)],
        result: Term<'a>,
        body: usize,
    ) -> Statement<'a> {
        let differentiates = self.lexemes[body..self.position].iter().any(|lexeme| lexeme.span.of(self.text) == "diff");
        let locals = self.keep_all(locals);
        Statement::Function(self.keep(Function { name, arguments, locals, result, differentiates }))
    }

    /// Constraints and loops, up to an `end`.
    fn constraints(&mut self) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        loop {
            while self.eat(Token::Semicolon) {}
            if self.at_block_end() {
                return Ok(statements);
            }
            if self.at_word("for") {
                statements.push(self.for_loop()?);
                continue;
            }
            statements.push(self.constraint()?);
            if !self.at_block_end() {
                self.expect(Token::Semicolon, "`;`")?;
            }
        }
    }

    fn at_block_end(&self) -> bool {
        self.peek() == Token::EndOfText || self.at_word("end")
    }

    fn for_loop(&mut self) -> Result<Statement<'a>> {
        let keyword = self.advance();
        self.nesting.enter(keyword)?;
        let counter = self.counter()?;
        self.expect(Token::Semicolon, "`;`")?;
        let body = self.constraints()?;
        self.expect_word("end", "the loop's `end`")?;
        self.nesting.leave();
        Ok(Statement::Loop(counter, self.keep_all(&body)))
    }

    fn constraint(&mut self) -> Result<Statement<'a>> {
        let may_define = self.dialect == Dialect::Minibex && self.peek() == Token::Name;
        let relation = self.relation()?;
        Ok(match relation.claim {
            Claim::Compare(Term { form: Form::Name(key), span }, [(Comparator::Equal, value)]) if may_define => {
                Statement::SymbolOrEquation(Name { key: *key, span: *span }, value, relation)
            }
            _ => Statement::Constraint(relation),
        })
    }
}
