//! Keeping users' text as text in HTML, SVG and XML.

use crate::source::visible::stand_in;

/// Safe in an element and in a quoted attribute. Control characters, which XML forbids, become visible.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' | '\t' => escaped.push(c),
            _ => escaped.push(stand_in(c).unwrap_or(c)),
        }
    }
    escaped
}
