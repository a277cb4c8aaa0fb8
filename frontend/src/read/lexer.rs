//! The tokens of every language.

use logos::{Lexer, Logos};

use super::diagnostic::{Result, Span};
use super::limits::MAX_TOKENS;

/// A language, as far as the lexer and the parser care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Minibex,
    /// Minibex without its blocks.
    Inline,
    RealPaver,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0b\x0c\u{a0}\u{2000}-\u{200b}\u{2028}\u{2029}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]+")]
pub enum Token {
    #[regex(r"[_a-zA-Z][_a-zA-Z0-9]*|π|∞")]
    Name,
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−–]?[0-9]+)?")]
    Number,
    #[token("+")]
    Plus,
    #[regex("[-−–]")]
    Minus,
    #[regex("[*×·⋅∗]")]
    Star,
    #[regex("[/÷]")]
    Slash,
    #[regex(r"\^|\*\*")]
    Caret,
    #[regex("['’′]")]
    Prime,
    #[token("=")]
    Equals,
    #[token("==")]
    DoubleEquals,
    #[regex("!=|≠")]
    NotEquals,
    #[regex("<=|≤|⩽")]
    AtMost,
    #[regex(">=|≥|⩾")]
    AtLeast,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("->")]
    Arrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token("|")]
    Bar,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("..")]
    Dots,
    #[token("$")]
    Dollar,
    /// A constant of RealPaver 0.4, such as `@pi`.
    #[regex("@[_a-zA-Z0-9]+")]
    Predefined,
    #[token("%")]
    Percent,
    #[token("#")]
    Hash,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
    /// A reserved word of Minibex. RealPaver's words are told by where they stand.
    Keyword,
    EndOfText,
}

impl Token {
    pub fn is_realpaver_only(self) -> bool {
        matches!(self, Self::Dots | Self::Dollar | Self::Predefined | Self::Percent)
    }
}

const KEYWORDS: [&str; 8] = ["constants", "variables", "function", "return", "minimize", "constraints", "for", "end"];

/// A token in its place.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// For a `(` that is closed, the index of the token after its `)`. Otherwise 0.
    pub after_group: u32,
}

/// All tokens of a text. The last is [`Token::EndOfText`].
pub fn tokenize(text: &str, dialect: Dialect) -> Result<Vec<Lexeme>> {
    let mut lexemes = Vec::<Lexeme>::with_capacity((text.len() / 2).min(MAX_TOKENS) + 1);
    let mut open = Vec::new();
    let mut lexer = Token::lexer(text);
    // The first `%` that stands where a remainder could.
    let mut possible_remainder = None;
    while let Some(token) = next_token(&mut lexer, dialect)? {
        if dialect != Dialect::RealPaver && token.is_realpaver_only() {
            return stray_character(text, lexer.span().start);
        }
        if token == Token::Percent {
            let operand =
                lexemes.last().filter(|last| matches!(last.token, Token::Name | Token::Number | Token::Close));
            if operand.is_some_and(|last| !last.span.to(span(&lexer)).of(text).contains('\n')) {
                possible_remainder.get_or_insert(lexer.span().start);
            }
            skip_line(&mut lexer);
            continue;
        }
        let index = lexemes.len();
        if index >= MAX_TOKENS {
            return span(&lexer).fail(format!("the model is too large: it passes the limit of {MAX_TOKENS} tokens"));
        }
        if token == Token::Open {
            open.push(index);
        } else if token == Token::Close
            && let Some(partner) = open.pop()
        {
            lexemes[partner].after_group = index as u32 + 1;
        }
        lexemes.push(Lexeme { token, span: span(&lexer), after_group: 0 });
        // In `1..5` the first dot was taken for the number's point.
        if dialect == Dialect::RealPaver
            && lexer.slice().ends_with('.')
            && token == Token::Number
            && lexer.remainder().starts_with('.')
        {
            lexemes[index].span.end -= 1;
            lexer.bump(1);
            let dots = Span { start: lexemes[index].span.end, end: span(&lexer).end };
            lexemes.push(Lexeme { token: Token::Dots, span: dots, after_group: 0 });
        }
    }
    // Only version 0.4 has such comments, and it has no `==`.
    if let Some(start) = possible_remainder
        && lexemes.iter().any(|lexeme| lexeme.token == Token::DoubleEquals)
    {
        return stray_character(text, start);
    }
    let end = lexemes.last().map_or(0, |last| last.span.end);
    lexemes.push(Lexeme { token: Token::EndOfText, span: Span { start: end, end }, after_group: 0 });
    Ok(lexemes)
}

pub fn next_token(lexer: &mut Lexer<Token>, dialect: Dialect) -> Result<Option<Token>> {
    loop {
        let Some(token) = lexer.next() else { return Ok(None) };
        let rest = lexer.remainder();
        match token {
            Ok(Token::Hash) if dialect != Dialect::RealPaver => {
                lexer.bump(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
                return Ok(Some(Token::Number));
            }
            Ok(Token::Hash | Token::LineComment) => skip_line(lexer),
            Ok(Token::BlockComment) => match rest.find("*/") {
                Some(length) => lexer.bump(length + 2),
                None => return span(lexer).fail("this comment has no `*/` to close it"),
            },
            Ok(Token::Name) if dialect != Dialect::RealPaver && is_keyword(lexer.slice()) => {
                return Ok(Some(Token::Keyword));
            }
            Ok(token) => return Ok(Some(token)),
            Err(()) => return stray_character(lexer.source(), lexer.span().start),
        }
    }
}

pub fn skip_line(lexer: &mut Lexer<Token>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

fn span(lexer: &Lexer<Token>) -> Span {
    Span { start: lexer.span().start as u32, end: lexer.span().end as u32 }
}

fn stray_character<T>(text: &str, start: usize) -> Result<T> {
    let character = text[start..].chars().next().unwrap_or_default();
    let hint = match character {
        '²' | '³' | '¹' | '⁰'..='⁻' => "; write a power with `^`",
        '!' | '~' => "; a constraint compares with `=`, `!=`, `<=`, `>=`, `<` or `>`",
        '&' | '∧' => "; join constraints with `and`",
        '∨' => "; join alternatives with `or`",
        '%' => "; write a remainder as `a - b*floor(a/b)`, and start a comment with `//`",
        '\0' | char::REPLACEMENT_CHARACTER => "; the file is damaged, or is not text",
        _ if character.is_alphabetic() => "; a name has only ASCII letters, digits and `_`",
        _ => "",
    };
    let span = Span { start: start as u32, end: (start + character.len_utf8()) as u32 };
    span.fail(format!("unexpected character `{}` (U+{:04X}){hint}", character.escape_debug(), character as u32))
}

/// Whether a whole text is one name.
pub fn is_name(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    lexer.next() == Some(Ok(Token::Name)) && lexer.slice() == text && !is_keyword(text)
}
