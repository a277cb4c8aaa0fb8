//! From tokens to statements, by recursive descent. Names are not looked up yet.

mod minibex;
mod realpaver;
mod realpaver_0_4;
mod relation;
mod term;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::diagnostic::{Result, Span, one_line};
use super::lexer::{self, Dialect, Lexeme, Token};
use super::limits::{NAMED_WORK, Nesting};
use super::syntax::{Context, Link, Name, Shown, Statement, Term, Values};
use crate::Expr;
use crate::read::names::Names;
pub use realpaver::Section;

pub struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    lexemes: Vec<Lexeme>,
    position: usize,
    arena: &'a Bump,
    context: Context,
    nesting: Nesting,
    literals: FxHashMap<&'a str, Expr>,
    /// The links and the items of the chains and lists that are still open.
    links: Vec<Link<'a>>,
    items: Vec<Term<'a>>,
    version_0_4: realpaver_0_4::State,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: Dialect, arena: &'a Bump, max_nesting: usize) -> Result<Self> {
        let names = Names::default();
        let nesting = Nesting::new(max_nesting);
        let (lexemes, mut build) = (lexer::tokenize(text, dialect)?, Builder::default());
        if let [end] = lexemes[..] {
            return end.span.fail("there is nothing to read: the text is empty, or all comments");
        }
        build.spend(lexemes.len(), Span::NOWHERE)?;
        Ok(Self {
            text,
            dialect,
            lexemes,
            position: 0,
            arena,
            context: Context { names, build, warnings: Default::default(), nesting },
            nesting,
            literals: FxHashMap::default(),
            links: Vec::new(),
            items: Vec::new(),
            version_0_4: Default::default(),
        })
    }

    pub fn finish(self) -> Context {
        self.context
    }

    /// A text that is one expression.
    pub fn lone_expression(&mut self) -> Result<Term<'a>> {
        let term = self.expression()?;
        self.eat(Token::Semicolon);
        self.expect(Token::EndOfText, "the end of the expression")?;
        Ok(term)
    }

    pub fn lone_objective(&mut self) -> Result<Statement<'a>> {
        let term = self.lone_expression()?;
        Ok(Statement::Objective { term: self.keep(term), maximizes: false })
    }

    /// Goes on to `name = e` or `e`, in a piece of a longer text that starts as this parser's does.
    pub fn shown(&mut self, text: &'a str, piece: Span) -> Result<Shown<'a>> {
        self.lexemes = lexer::tokenize(piece.of(text), self.dialect).map_err(|fault| fault.moved(piece.start))?;
        self.lexemes.iter_mut().for_each(|lexeme| lexeme.span = lexeme.span.moved(piece.start));
        (self.text, self.position) = (text, 0);
        let is_named = (self.peek(), self.lexeme(1).token) == (Token::Name, Token::Equals);
        let name = is_named.then(|| [self.advance(), self.advance()][0]);
        let term = self.lone_expression()?;
        Ok(Shown { label: name.unwrap_or_else(|| self.lexemes[0].span.to(self.span())), term })
    }

    fn keep<T: Copy>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    fn keep_all<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(values)
    }

    fn lexeme(&self, ahead: usize) -> Lexeme {
        self.lexemes[(self.position + ahead).min(self.lexemes.len() - 1)]
    }

    fn peek(&self) -> Token {
        self.lexeme(0).token
    }

    fn span(&self) -> Span {
        self.lexeme(0).span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.position - 1].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.lexemes.len());
        span
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(wanted) }
    }

    /// Whether the next token is this word, in any case.
    fn at_word(&self, word: &str) -> bool {
        self.span().of(self.text).eq_ignore_ascii_case(word)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(self.peek())
    }

    fn expect_word(&mut self, word: &str, wanted: &str) -> Result<()> {
        if self.eat_word(word) { Ok(()) } else { self.unexpected(wanted) }
    }

    fn name(&mut self) -> Result<Name> {
        let span = self.span();
        self.expect(Token::Name, "a name")?;
        self.intern(span.of(self.text), span)
    }

    fn intern(&mut self, word: &str, span: Span) -> Result<Name> {
        let known = self.context.names.len();
        let key = self.context.names.intern(word);
        if self.context.names.len() > known {
            self.context.build.spend(2 * NAMED_WORK, span)?;
        }
        Ok(Name { key, span })
    }

    /// Items parted by a token.
    fn separated<T>(&mut self, separator: Token, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Warns of `a, b in [0, 1]` among declarations that commas part, since it reads as if it bounded both.
    fn warn_of_shared_domain(&mut self, declarations: &[Statement]) {
        for pair in declarations.windows(2) {
            if let Statement::Variable { declaration: bare, domain: None, values: Values::Real } = pair[0]
                && let Statement::Variable { declaration: bounded, domain: Some(domain), .. } = pair[1]
            {
                let [bare, bounded] = [bare, bounded].map(|each| one_line(each.name.span.of(self.text)));
                self.context.warnings.add(domain.span, || {
                    format!(
                        "this bounds only `{bounded}`, and not `{bare}` before it; give each variable its own domain"
                    )
                });
            }
        }
    }

    fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let found = match self.peek() {
            Token::EndOfText => "the end of the text".into(),
            _ => format!("`{}`", one_line(self.span().of(self.text))),
        };
        self.span().fail(format!("expected {wanted}, found {found}{}", self.hint()))
    }

    /// The likely slip behind an unexpected token.
    fn hint(&self) -> &'static str {
        let Some(previous) = self.position.checked_sub(1).map(|index| self.lexemes[index]) else { return "" };
        let (current, next) = (self.lexeme(0), self.lexeme(1));
        let same_line = !Span { start: previous.span.end, end: current.span.start }.of(self.text).contains('\n');
        match (previous.token, current.token, next.token) {
            (Token::Number, Token::Comma, Token::Number) if current.span.end == next.span.start => {
                "; a decimal number has a point, not a comma"
            }
            (_, Token::Bar, Token::Bar) => "; join alternatives with `or`",
            (Token::Less, Token::Greater, _) | (Token::Slash, Token::Equals, _) => "; write `!=` for \"not equal\"",
            (Token::Number | Token::Close, Token::Name, _) if same_line => "; a product needs `*`",
            _ => "",
        }
    }
}
