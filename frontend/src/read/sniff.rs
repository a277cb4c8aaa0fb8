//! Telling the language of a text whose name does not.

use logos::Logos;

use super::lexer::{Dialect, Token, next_token, skip_line};
use super::limits::MAX_TOKENS;
use super::parse::Section;

/// A text is Minibex unless it has something of RealPaver's, and nothing of Minibex's own.
///
/// RealPaver 0.4 writes `=` as Minibex does. But it has no `end`, and it parts constraints with `,` and not with `;`.
pub fn dialect(text: &str) -> Dialect {
    let mut lexer = Token::lexer(text);
    let (mut guess, mut section, mut depth) = (Dialect::Minibex, None, 0);
    let (mut starts_statement, mut has_single_equals) = (true, false);
    for _ in 0..MAX_TOKENS {
        let token = match next_token(&mut lexer, Dialect::Minibex) {
            Ok(Some(token)) => token,
            // In `1..@pi` the number takes the first dot, and leaves the second.
            Err(_) if lexer.slice() == "." => Token::Dots,
            _ => break,
        };
        let word = lexer.slice();
        // A `#` before hexadecimal digits may give the bits of a double.
        let is_bits =
            || word.len() == 17 || (has_single_equals && word[1..].starts_with(|first: char| first.is_ascii_digit()));
        if token == Token::Percent || (word.starts_with('#') && !is_bits()) {
            skip_line(&mut lexer);
            guess = Dialect::RealPaver;
            continue;
        }
        if starts_statement {
            section = Section::named(word);
            if section.is_none() && has_single_equals {
                return Dialect::Minibex;
            }
            if section.is_some() && (token == Token::Name || word == "Constraints") {
                guess = Dialect::RealPaver;
            }
        }
        starts_statement = token == Token::Semicolon;
        let in_constraints = section == Some(Section::Constraints);
        match token {
            Token::Keyword if word.eq_ignore_ascii_case("end") || word.eq_ignore_ascii_case("minimize") => {
                return Dialect::Minibex;
            }
            Token::Equals if in_constraints => has_single_equals = true,
            Token::Open | Token::OpenSquare if in_constraints => depth += 1,
            Token::Close | Token::CloseSquare if in_constraints => depth -= 1,
            Token::Comma if in_constraints && depth == 0 => guess = Dialect::RealPaver,
            _ if token == Token::DoubleEquals || token.is_realpaver_only() => guess = Dialect::RealPaver,
            _ => {}
        }
    }
    guess
}
