//! A text as its tokens, each with the comments that come before it.

use crate::lang::Analysis;
use crate::lang::token::{Comment, Token};

/// The last has no token, and holds the comments that end the text.
pub fn pieces(analysis: &Analysis) -> impl Iterator<Item = (&[Comment], Option<Token>)> {
    let mut comments = analysis.comments.as_slice();
    analysis.tokens.iter().copied().map(Some).chain([None]).map(move |token| {
        let comes_first = |comment: &&Comment| token.is_none_or(|token| comment.span.start < token.span.start);
        let (before, after) = comments.split_at(comments.iter().take_while(comes_first).count());
        comments = after;
        (before, token)
    })
}
