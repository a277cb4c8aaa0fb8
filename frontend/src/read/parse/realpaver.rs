//! The statements of a RealPaver file.

use super::Parser;
use crate::read::diagnostic::Result;
use crate::read::lexer::Token;
use crate::read::syntax::{Claim, Constant, Declaration, Relation, Statement, Values};

/// What a statement holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Constants,
    Variables,
    Aliases,
    Functions,
    Constraints,
    Objectives,
    /// Options of version 0.4's own solver.
    Settings,
}

impl Section {
    /// The section that a keyword of version 1.1 or 0.4 opens, in any case.
    pub fn named(word: &str) -> Option<Self> {
        let keywords: [(Self, &[&str]); 7] = [
            (Self::Constants, &["constants", "constant"]),
            (Self::Variables, &["variables", "variable", "domains"]),
            (Self::Aliases, &["aliases"]),
            (Self::Functions, &["functions"]),
            (Self::Constraints, &["constraints", "constraint"]),
            (Self::Objectives, &["objectives"]),
            (Self::Settings, &["branch", "bisection", "split", "consistency", "output", "time"]),
        ];
        let is_among = |spellings: &[&str]| spellings.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
        keywords.into_iter().find(|(_, spellings)| is_among(spellings)).map(|(section, _)| section)
    }
}

impl<'a> Parser<'a> {
    pub fn realpaver(&mut self) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        while self.peek() != Token::EndOfText {
            let Some(section) = Section::named(self.span().of(self.text)) else {
                return self
                    .unexpected("`Constants`, `Variables`, `Aliases`, `Functions`, `Constraints` or `Objectives`");
            };
            let (keyword, first) = (self.advance(), statements.len());
            self.separated(Token::Comma, |parser| {
                let statement = match section {
                    Section::Variables => return parser.variables(&mut statements),
                    Section::Settings => return parser.skip_setting(keyword),
                    Section::Constants => parser.scalar_constant()?,
                    Section::Aliases => parser.alias()?,
                    Section::Functions => parser.one_line_function()?,
                    Section::Objectives => parser.objective()?,
                    Section::Constraints => {
                        parser.skip_label();
                        Statement::Constraint(parser.guarded()?)
                    }
                };
                statements.push(statement);
                Ok(())
            })?;
            self.expect(Token::Semicolon, "`,` or `;`")?;
            self.warn_of_shared_domain(&statements[first..]);
        }
        self.warn_of_signed_divisors();
        if !statements.iter().any(|statement| matches!(statement, Statement::Variable { .. })) {
            return self.unexpected("`Variables`");
        }
        if !statements
            .iter()
            .any(|statement| matches!(statement, Statement::Constraint(_) | Statement::Objective { .. }))
        {
            return self.unexpected("`Constraints` or `Objectives`");
        }
        Ok(statements)
    }

    fn scalar_constant(&mut self) -> Result<Statement<'a>> {
        let (name, value) = self.definition()?;
        let declaration = Declaration { name, sizes: &[] };
        Ok(Statement::Constant(Constant {
            declaration,
            value: self.keep(value),
            is_changeable: false,
            is_member: false,
        }))
    }

    /// One declaration, which in version 0.4 may be of an array.
    fn variables(&mut self, statements: &mut Vec<Statement<'a>>) -> Result<()> {
        let prefix = self.type_prefix();
        let names = self.variable_names()?;
        let kinds = [("binary", Values::Binary), ("integer", Values::Integer), ("real", Values::Real)];
        let suffix = || kinds.into_iter().find(|(word, _)| self.eat_word(word)).map(|(_, values)| values);
        let values = prefix.or_else(suffix).unwrap_or(Values::Real);
        let domain = if values != Values::Binary && self.eat_word("in") { Some(self.domain()?) } else { None };
        if self.at_word("tol") {
            self.tolerance()?;
        }
        for name in names {
            let declaration = Declaration { name, sizes: &[] };
            statements.push(Statement::Variable { declaration, domain: domain.map(|domain| domain.set), values });
            if let Some(domain) = domain {
                self.exclude_open_ends(name, domain, statements);
            }
        }
        Ok(())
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
        let maximizes = self.eat_word("MAX");
        if !maximizes {
            self.expect_word("MIN", "`MIN` or `MAX`")?;
        }
        let term = self.expression()?;
        Ok(Statement::Objective { term: self.keep(term), maximizes })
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

    /// What follows `piecewise(`. It holds where the selector is in the range of some piece whose constraint holds.
    pub(super) fn piecewise(&mut self) -> Result<Claim<'a>> {
        let selector = self.expression()?;
        self.expect(Token::Comma, "`,`")?;
        self.expect(Token::OpenCurly, "`{`")?;
        let pieces = self.separated(Token::Comma, |parser| {
            let range = parser.expression()?;
            parser.expect(Token::Colon, "`:`")?;
            let guard = Relation { claim: Claim::Within(parser.keep([selector, range])), span: range.span };
            let body = parser.guarded()?;
            let claim = Claim::All(parser.keep([guard, body]));
            Ok(Relation { claim, span: parser.since(range.span) })
        })?;
        self.expect(Token::CloseCurly, "`,` or `}`")?;
        self.expect(Token::Close, "`)`")?;
        Ok(Claim::Any(self.keep_all(&pieces)))
    }
}
