//! An error or warning as data, and its rendering in either language.

mod code;
mod explain;
mod fix;
mod render;

pub use code::{Code, Kind, Severity, argument_types};
pub use explain::explain;
pub use fix::{Advice, Edit, Fix};
pub use render::{Role, StyledLine, excerpts, render, render_all, summary};

use crate::locale::{Argument, Arguments, Locale, Msg, Phrase, fill, phrase};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub arguments: Arguments,
    /// Replaces the code's general hint with one for this case.
    pub hint: Option<Phrase>,
    /// A second place that explains the first.
    pub label: Option<(Span, Msg)>,
    /// The known remedies, the likeliest first.
    pub fixes: Vec<Fix>,
    /// The calls that led to a run-time error, innermost first.
    pub trace: Vec<TraceEntry>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TraceEntry {
    /// A function, or the top level, and the place it had reached.
    Call {
        function: Option<String>,
        span: Span,
    },
    /// The previous `calls` entries came `times` more times.
    Repeated {
        calls: usize,
        times: usize,
    },
    Omitted(usize),
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, arguments: Arguments) -> Diagnostic {
        Diagnostic { code, span, arguments, hint: None, label: None, fixes: Vec::new(), trace: Vec::new() }
    }

    pub fn with_hint(mut self, hint: impl Into<Phrase>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    pub fn with_optional_hint(mut self, hint: Option<Phrase>) -> Diagnostic {
        self.hint = hint.or(self.hint);
        self
    }

    pub fn with_fix(mut self, fix: Fix) -> Diagnostic {
        // There is seldom a second, and a file can have thousands of errors.
        if self.fixes.is_empty() {
            self.fixes = vec![fix];
        } else {
            self.fixes.push(fix);
        }
        self
    }

    pub fn with_optional_fix(self, fix: Option<Fix>) -> Diagnostic {
        fix.into_iter().fold(self, Diagnostic::with_fix)
    }

    pub fn with_advice(mut self, advice: Option<Advice>) -> Diagnostic {
        if let Some(Advice { hint, fix }) = advice {
            self.hint = Some(hint);
            self.fixes.extend(fix);
        }
        self
    }

    pub fn with_label(mut self, span: Span, label: Msg) -> Diagnostic {
        self.label = Some((span, label));
        self
    }

    pub fn range(&self) -> std::ops::Range<usize> {
        self.span.range()
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    pub fn message(&self, locale: Locale) -> String {
        fill(self.code.entry().message.get(locale), &self.arguments, locale)
    }

    /// Its message, to stand in another.
    pub fn as_argument(&self) -> Argument {
        Argument::Template(self.code.entry().message, self.arguments.clone())
    }

    pub fn hint(&self, locale: Locale) -> String {
        match &self.hint {
            Some(hint) => hint.render(locale),
            None => fill(self.code.entry().hint.get(locale), &self.arguments, locale),
        }
    }
}

/// [`Code::StrayByte`] in one line, for a file whose text is not shown.
pub fn stray_warning(path: &std::path::Path, line: Option<usize>) -> Option<Phrase> {
    Some(phrase!(StrayInData, code = Code::StrayByte.id(), path = path.display().to_string(), line = line?))
}

/// `diagnostic!(UnknownVariable, span, name = text)` builds a [`Diagnostic`]. It compiles only with exactly the
/// placeholders of the code's message and hint.
macro_rules! diagnostic {
    ($code:ident, $span:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::diagnostic::Diagnostic::new(
            $crate::diagnostic::Code::$code,
            $span,
            $crate::diagnostic::argument_types::$code { $($name: $crate::locale::Argument::from($value)),* }.into_list(),
        )
    };
}
pub(crate) use diagnostic;
