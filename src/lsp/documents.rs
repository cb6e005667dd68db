//! The texts that the client has open, and their diagnostics.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, Location, NumberOrString, PublishDiagnosticsParams, Uri,
};

use super::positions::Positions;
use crate::diagnostic::Diagnostic;
use crate::lang::{Analysis, Language};
use crate::locale::Locale;
use crate::source::{MAX_SOURCE_BYTES, Source};

/// More would only slow the client down.
const MAX_DIAGNOSTICS: usize = 1000;

struct Open {
    uri: Uri,
    version: i32,
    text: String,
    language: &'static Language,
    analysis: Option<Analysis>,
}

pub struct Documents {
    /// By URI.
    open: BTreeMap<String, Open>,
    changed: BTreeSet<String>,
    closed: Vec<Uri>,
    /// From the command line.
    language: Option<&'static Language>,
}

impl Documents {
    pub fn new(language: Option<&'static Language>) -> Documents {
        Documents { open: BTreeMap::new(), changed: BTreeSet::new(), closed: Vec::new(), language }
    }

    pub fn analysis(&self, uri: &Uri) -> Option<&Analysis> {
        self.open.get(uri.as_str())?.analysis.as_ref()
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        let path = Path::new(item.uri.path().as_str());
        let named =
            self.language.or_else(|| Language::from_extension(path)).or_else(|| Language::from_id(&item.language_id));
        let language = named.unwrap_or_else(|| Language::detect(path, &item.text));
        let key = item.uri.as_str().to_owned();
        self.changed.insert(key.clone());
        self.open.insert(key, Open { uri: item.uri, version: item.version, text: item.text, language, analysis: None });
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(open) = self.open.get_mut(params.text_document.uri.as_str()) else { return };
        for change in params.content_changes {
            let source = Source::new("", std::mem::take(&mut open.text));
            let range = change.range.map_or(0..source.text.len(), |range| Positions::new(&source).span(range).range());
            open.text = source.text;
            open.text.replace_range(range, &change.text);
        }
        open.version = params.text_document.version;
        self.changed.insert(open.uri.as_str().to_owned());
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.closed.extend(self.open.remove(params.text_document.uri.as_str()).map(|open| open.uri));
    }

    /// Checks each text that has changed, and gives what to publish.
    pub fn check_changed(&mut self, locale: Locale) -> Vec<PublishDiagnosticsParams> {
        let mut news: Vec<_> =
            self.closed.drain(..).map(|uri| PublishDiagnosticsParams::new(uri, Vec::new(), None)).collect();
        for key in std::mem::take(&mut self.changed) {
            let Some(open) = self.open.get_mut(&key) else { continue };
            let check = || Analysis::new(Source::new(key, open.text.as_str()), open.language);
            open.analysis =
                if open.text.len() <= MAX_SOURCE_BYTES { catch_unwind(AssertUnwindSafe(check)).ok() } else { None };
            let diagnostics = open.analysis.as_ref().map_or_else(Vec::new, |analysis| {
                let positions = Positions::new(&analysis.source);
                let shown = analysis.diagnostics.iter().take(MAX_DIAGNOSTICS);
                shown.map(|diagnostic| convert(diagnostic, &open.uri, &positions, locale)).collect()
            });
            news.push(PublishDiagnosticsParams::new(open.uri.clone(), diagnostics, Some(open.version)));
        }
        news
    }
}

pub fn convert(diagnostic: &Diagnostic, uri: &Uri, positions: &Positions, locale: Locale) -> lsp_types::Diagnostic {
    let related = diagnostic.label.map(|(span, label)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), positions.range(span)),
        message: label.get(locale).to_owned(),
    });
    lsp_types::Diagnostic {
        range: positions.range(diagnostic.span),
        severity: Some(if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
        code: Some(NumberOrString::String(diagnostic.code.id().to_string())),
        source: Some(env!("CARGO_PKG_NAME").to_owned()),
        message: format!("{}\n{}", diagnostic.message(locale), diagnostic.hint(locale)),
        related_information: related.map(|related| vec![related]),
        ..Default::default()
    }
}
