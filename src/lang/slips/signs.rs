//! A quick look at the lines with errors, which spares most wrong programs the search for slips.

use super::Family;
use super::meaning::look_up;
use crate::diagnostic::Code;
use crate::lang::Analysis;
use crate::lang::token::{Tok, Token};

/// Whether a line with an error has a word or a mark that some slip is made of.
pub fn has_signs(first: &Analysis) -> bool {
    let tokens = &first.tokens[..];
    let mut at = 0;
    for error in first.errors() {
        if matches!(error.code, Code::StrayCharacter | Code::MisspeltOperator) {
            return true;
        }
        // An error on a line that was already seen starts before the next token.
        let start = error.span.start;
        if at > 0 && (at == tokens.len() || start < tokens[at].span.start) {
            continue;
        }
        let mut line = at;
        while at < tokens.len() && (tokens[at].span.start <= start || !tokens[at].starts_line) {
            if tokens[at].starts_line {
                line = at;
            }
            at += 1;
        }
        while line < at {
            if is_sign(first, tokens, line) {
                return true;
            }
            line += 1;
        }
    }
    false
}

fn is_sign(first: &Analysis, tokens: &[Token], at: usize) -> bool {
    let ahead = |distance: usize| tokens.get(at + distance).map_or(Tok::End, |token| token.kind);
    let (token, family) = (&tokens[at], first.language.family);
    match token.kind {
        Tok::Name => {
            let word = first.source.slice(token.span);
            look_up(word).is_some() && (ahead(1) != Tok::OpenParen || first.language.builtin_named(word).is_none())
        }
        Tok::Colon | Tok::Dot | Tok::For | Tok::Function => true,
        Tok::Less => ahead(1) == Tok::Minus,
        Tok::Slash => ahead(1) == Tok::Star,
        Tok::Let => ahead(1) == Tok::Name,
        Tok::TypeName => match ahead(1) {
            Tok::OpenParen | Tok::CloseParen => true,
            _ => matches!(family, Family::Eulang | Family::Beta) && ahead(2) == Tok::OpenParen,
        },
        _ => false,
    }
}
