//! The call being written, and which of its parameters.

use std::ops::Range;

use super::names::declaration_of;
use crate::lang::Analysis;
use crate::lang::symbol::Symbol;
use crate::lang::token::{Tok, Token};
use crate::locale::Msg;
use crate::source::composed;

/// How much of the text before a cursor is worth giving to [`signature`].
pub const SIGNATURE_CONTEXT: usize = 2000;

#[derive(Debug, PartialEq)]
pub struct Signature {
    pub label: String,
    /// Within the label.
    pub parameters: Vec<Range<usize>>,
    /// `None` past the last.
    pub current: Option<usize>,
    pub about: Msg,
}

/// `before` is the text that leads up to the cursor. It may be newer than the analysis, so that the answer keeps up
/// with typing.
pub fn signature(analysis: &Analysis, before: &str) -> Option<Signature> {
    let tokens = analysis.language.tokens(before);
    let (callee, argument) = open_call(&tokens)?;
    let name = &before[tokens[callee].span.range()];
    let (label, about) = match callee.checked_sub(1).map(|previous| tokens[previous].kind) {
        Some(Tok::TypeName | Tok::Function | Tok::Procedure) => return None,
        Some(Tok::Dot) => method(analysis, name)?,
        _ => function(analysis, name)?,
    };
    let parameters = parameters_of(&label);
    let takes_any_more = parameters.last().is_some_and(|last| label[last.clone()].contains('…'));
    let current = if takes_any_more { argument.min(parameters.len() - 1) } else { argument };
    Some(Signature { current: (current < parameters.len()).then_some(current), label, parameters, about })
}

/// The name before the innermost bracket that is still open, and the number of commas since.
fn open_call(tokens: &[Token]) -> Option<(usize, usize)> {
    let (mut depth, mut commas) = (0_usize, 0);
    for (index, token) in tokens.iter().enumerate().rev() {
        match token.kind {
            Tok::CloseParen | Tok::CloseBracket => depth += 1,
            Tok::OpenParen | Tok::OpenBracket if depth > 0 => depth -= 1,
            Tok::OpenParen if index > 0 && tokens[index - 1].kind == Tok::Name => return Some((index - 1, commas)),
            // A group, an index or a literal, within an argument of a call further out.
            Tok::OpenParen | Tok::OpenBracket => commas = 0,
            Tok::Comma if depth == 0 => commas += 1,
            Tok::Semicolon | Tok::OpenBrace | Tok::CloseBrace => return None,
            _ => {}
        }
    }
    None
}

fn function(analysis: &Analysis, name: &str) -> Option<(String, Msg)> {
    let name = composed(name);
    let callables = || analysis.symbols.iter().filter(|symbol| symbol.kind.is_callable());
    let spelling = |symbol: &Symbol| composed(analysis.source.slice(symbol.name));
    let declared = |symbol: &Symbol| (declaration_of(analysis, symbol), symbol.kind.names().1);
    let built_in = || analysis.language.builtin_named(&name).map(|(label, about)| (label.to_owned(), about));
    let in_other_case = || callables().find(|symbol| spelling(symbol).eq_ignore_ascii_case(&name)).map(declared);
    callables().find(|symbol| spelling(symbol) == name).map(declared).or_else(built_in).or_else(in_other_case)
}

/// The receiver may not have been checked yet, so any declared value's method of that name will do.
fn method(analysis: &Analysis, name: &str) -> Option<(String, Msg)> {
    let mut methods = analysis.symbols.iter().flat_map(|symbol| analysis.methods_of(symbol.ty));
    let is_named = |label: &str| label.split('(').next().is_some_and(|own| own.eq_ignore_ascii_case(name));
    methods.find(|(label, _)| is_named(label)).map(|(label, about)| (label.to_owned(), about))
}

/// What stands between the commas of a label's first brackets. A default value may have brackets and quotes of its own.
fn parameters_of(label: &str) -> Vec<Range<usize>> {
    let Some(open) = label.find('(') else { return Vec::new() };
    let (mut parameters, mut start, mut depth, mut quote) = (Vec::new(), open + 1, 0, None);
    for (offset, character) in label.char_indices().skip_while(|&(offset, _)| offset <= open) {
        match character {
            _ if quote.is_some() => quote = quote.filter(|&mark| mark != character),
            '"' | '\'' => quote = Some(character),
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            ',' | ')' if depth == 0 => {
                let text = &label[start..offset];
                let first = offset - text.trim_start().len();
                parameters.extend((!text.trim().is_empty()).then(|| first..first + text.trim().len()));
                if character == ')' {
                    break;
                }
                start = offset + 1;
            }
            _ => {}
        }
    }
    parameters
}
