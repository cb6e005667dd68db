//! Lays a diagnostic out with its source line. The command line and the console each add their own colours.

use unicode_width::UnicodeWidthStr;

use super::{Diagnostic, TraceEntry};
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::source::visible::{visible, visible_code};
use crate::source::{Source, Span};

/// After this many diagnostics, text output only counts the rest.
const MAX_SHOWN: usize = 100;
/// Bytes of a long line that are shown before and after the start of a span.
const CONTEXT: (usize, usize) = (70, 90);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Strong,
    Faint,
    Error,
    Warning,
    Note,
    Success,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StyledLine {
    pub pieces: Vec<(Role, String)>,
    /// The place in the source that this line speaks of.
    pub link: Option<Span>,
}

impl StyledLine {
    pub fn new(role: Role, text: impl AsRef<str>) -> StyledLine {
        StyledLine::default().then(role, text)
    }

    pub fn then(mut self, role: Role, text: impl AsRef<str>) -> StyledLine {
        self.pieces.push((role, visible(text.as_ref()).into_owned()));
        self
    }

    fn linked(mut self, span: Span) -> StyledLine {
        self.link = Some(span);
        self
    }

    /// A copy that starts further in, and links nowhere.
    pub fn indented(&self, spaces: usize) -> StyledLine {
        let mut line = StyledLine::new(Role::Plain, " ".repeat(spaces));
        line.pieces.extend(self.pieces.iter().cloned());
        line
    }

    /// Without styles, and with a line end after each.
    pub fn plain_text(lines: &[StyledLine]) -> String {
        lines.iter().map(|line| line.text() + "\n").collect()
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|(_, text)| text.as_str()).collect()
    }
}

fn role_of(diagnostic: &Diagnostic) -> Role {
    if diagnostic.is_error() { Role::Error } else { Role::Warning }
}

/// The room that the line numbers of a diagnostic take.
fn gutter_width(diagnostic: &Diagnostic, source: &Source) -> usize {
    let line = |span: Span| source.origin(span.start).1;
    line(diagnostic.span).max(diagnostic.label.map_or(0, |(span, _)| line(span))).to_string().len() + 1
}

pub fn render(diagnostic: &Diagnostic, source: &Source, locale: Locale) -> Vec<StyledLine> {
    let Diagnostic { code, span, .. } = *diagnostic;
    let margin = " ".repeat(gutter_width(diagnostic, source));
    let mut lines = vec![
        StyledLine::new(role_of(diagnostic), format!("{} {}: ", code.title().get(locale), code.id()))
            .then(Role::Strong, diagnostic.message(locale))
            .linked(span),
        StyledLine::new(Role::Faint, format!("{margin} ┌─ ")).then(Role::Plain, source.place(span)).linked(span),
    ];
    lines.extend(excerpts(diagnostic, source, locale));
    let heading = |message: Msg| StyledLine::new(Role::Note, format!("{margin} {}:", message.get(locale)));
    lines.push(heading(Msg::HintHeading).then(Role::Plain, format!(" {}", diagnostic.hint(locale))).linked(span));
    if diagnostic.trace.len() > 1 {
        lines.push(heading(Msg::CallStackHeading));
        lines.extend(diagnostic.trace.iter().map(|entry| trace_line(entry, &margin, source, locale)));
    }
    lines
}

/// The source lines of a diagnostic, each with its marks beneath.
pub fn excerpts(diagnostic: &Diagnostic, source: &Source, locale: Locale) -> Vec<StyledLine> {
    let mut marks = vec![(diagnostic.span, role_of(diagnostic), "")];
    marks.extend(diagnostic.label.map(|(span, label)| (span, Role::Note, label.get(locale))));
    marks.sort_by_key(|(span, ..)| span.start);
    let gutter = gutter_width(diagnostic, source);
    let mut lines: Vec<StyledLine> = Vec::new();
    for (span, role, label) in marks {
        let (code, indent, width) = excerpt(source, span);
        let number = format!("{:>gutter$} │ ", source.origin(span.start).1);
        let quoted = StyledLine::new(Role::Faint, number).then(Role::Plain, code).linked(span);
        if lines.first().is_none_or(|first| first.pieces != quoted.pieces) {
            lines.push(quoted);
        }
        let underline = if role == Role::Note { "-" } else { "^" }.repeat(width);
        let mark = format!("{}{underline} {label}", " ".repeat(indent));
        lines.push(StyledLine::new(Role::Faint, format!("{:gutter$} │ ", "")).then(role, mark.trim_end()).linked(span));
    }
    lines
}

fn trace_line(entry: &TraceEntry, margin: &str, source: &Source, locale: Locale) -> StyledLine {
    let remark = |phrase: Phrase| StyledLine::new(Role::Faint, format!("{margin}   … {}", phrase.render(locale)));
    match *entry {
        TraceEntry::Call { ref function, span } => {
            let name = function.as_deref().unwrap_or(Msg::TopLevel.get(locale));
            StyledLine::new(Role::Plain, format!("{margin}   {name}  "))
                .then(Role::Faint, source.place(span))
                .linked(span)
        }
        TraceEntry::Repeated { calls: 1, times } => remark(phrase!(TraceRepeated, times = times)),
        TraceEntry::Repeated { calls, times } => remark(phrase!(TraceCycleRepeated, calls = calls, times = times)),
        TraceEntry::Omitted(calls) => remark(phrase!(TraceOmitted, calls = calls)),
    }
}

/// The span's first line, cut if it is long, with the cell at which the span starts and its width in cells.
fn excerpt(source: &Source, span: Span) -> (String, usize, usize) {
    let text = &source.text;
    let line = source.line_span(source.line_of(span.start)).range();
    let start = (span.start as usize).min(line.end);
    let from = text.ceil_char_boundary(start.saturating_sub(CONTEXT.0).max(line.start));
    let to = text.floor_char_boundary((start + CONTEXT.1).min(line.end));
    let end = (span.end as usize).clamp(start, to);
    let ellipsis = |cut: bool| if cut { "…" } else { "" };
    let before = format!("{}{}", ellipsis(from > line.start), visible_code(&text[from..start]));
    let code = format!("{before}{}{}", visible_code(&text[start..to]), ellipsis(to < line.end));
    (code.trim_end().to_owned(), before.width(), visible_code(&text[start..end]).width().max(1))
}

/// Each diagnostic followed by a blank line, up to the limit, and then a count of the rest.
pub fn render_all(diagnostics: &[Diagnostic], source: &Source, locale: Locale) -> Vec<StyledLine> {
    // Warnings give way to errors when there is no room for both.
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let mut warning_room = MAX_SHOWN.saturating_sub(errors);
    let shown = diagnostics.iter().filter(|diagnostic| {
        diagnostic.is_error() || warning_room.checked_sub(1).inspect(|&left| warning_room = left).is_some()
    });
    let mut lines = Vec::new();
    for diagnostic in shown.take(MAX_SHOWN) {
        lines.extend(render(diagnostic, source, locale));
        lines.push(StyledLine::default());
    }
    if diagnostics.len() > MAX_SHOWN {
        let rest = phrase!(MoreDiagnostics, count = diagnostics.len() - MAX_SHOWN);
        lines.push(StyledLine::new(Role::Faint, rest.render(locale)));
    }
    lines
}

/// "2 errors, 1 warning".
pub fn summary<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Phrase {
    let (mut errors, mut warnings) = (0_usize, 0_usize);
    for diagnostic in diagnostics {
        if diagnostic.is_error() {
            errors += 1;
        } else {
            warnings += 1;
        }
    }
    match (errors, warnings) {
        (0, 0) => Msg::NoErrors.into(),
        (_, 0) => phrase!(ErrorCount, errors = errors),
        (0, _) => phrase!(WarningCount, warnings = warnings),
        _ => phrase!(ErrorAndWarningCount, errors = errors, warnings = warnings),
    }
}
