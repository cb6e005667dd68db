//! Entries typed at a prompt. Each is checked after what the earlier ones defined.

mod draft;

pub use draft::{Draft, Readiness};

use super::Language;
use super::check::{CheckedEntry, check_entry};
use super::parse::{self, Parsed, ParsedEntry};
use super::slips::slips_in;
use super::token::{Tok, Token};
use super::tree::{NodeId, NodeKind, SyntaxTree};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// The globals, functions and types defined so far. Statements that have run are not kept.
#[derive(Clone)]
pub struct Definitions {
    language: &'static Language,
    /// The file and each entry that defined something, one after another.
    text: String,
    /// Where each of those starts, and its name.
    sections: Vec<(u32, String)>,
    tree: SyntaxTree,
    statements: Vec<NodeId>,
}

pub struct Entry {
    pub diagnostics: Vec<Diagnostic>,
    /// With no errors, what there is to run.
    pub checked: Option<CheckedEntry>,
    /// The earlier definitions, then the entry's statements.
    whole: Definitions,
    start: u32,
}

fn defines(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::Declaration | NodeKind::Function | NodeKind::Struct | NodeKind::Union)
}

/// Reads `text` from `start` on, adding to a tree. The last `;` may be left out.
pub(super) fn read(language: &Language, text: &str, start: usize, tree: &SyntaxTree) -> (ParsedEntry, Vec<Diagnostic>) {
    // Blanks in place of the earlier text give each token its place in the whole.
    let (padded, mut lexical) = ("\n".repeat(start) + &text[start..], Vec::new());
    let mut tokens = (language.scan)(&padded, &mut lexical).tokens;
    let attempt = |tokens: &[Token]| {
        let mut diagnostics = lexical.clone();
        (parse::parse_entry(text, tokens, language, tree.clone(), &mut diagnostics), diagnostics)
    };
    let as_written = attempt(&tokens);
    if let [.., last, _] = tokens[..]
        && as_written.1.iter().any(Diagnostic::is_error)
    {
        tokens.insert(
            tokens.len() - 1,
            Token { kind: Tok::Semicolon, span: last.span.after(), starts_line: false, ..last },
        );
        let ended = attempt(&tokens);
        if !ended.1.iter().any(Diagnostic::is_error) {
            return ended;
        }
    }
    as_written
}

impl Definitions {
    pub fn new(language: &'static Language) -> Definitions {
        let (text, sections, tree, statements) = Default::default();
        Definitions { language, text, sections, tree, statements }
    }

    /// A file's definitions as a first entry, without its other statements and its entry point.
    pub fn entry_of_file(file: &Source, language: &'static Language) -> Entry {
        let (text, mut diagnostics) = (format!("{}\n", file.text), Vec::new());
        let tokens = (language.scan)(&text, &mut diagnostics).tokens;
        // An empty tab lacks even the frame that a program needs.
        if tokens.len() == 1 {
            return Definitions::new(language).entry(&file.name, &file.text);
        }
        let Parsed { tree, .. } = parse::parse(&text, &tokens, language.grammar, language.vocabulary, &mut diagnostics);
        let statements = tree.children(tree.root()).iter().copied().filter(|&node| defines(tree[node].kind)).collect();
        let sections = vec![(0, file.name.clone())];
        Definitions { language, text, sections, tree, statements }.into_entry(0, None, diagnostics)
    }

    /// `name` is what errors call it.
    pub fn entry(&self, name: &str, typed: &str) -> Entry {
        let (start, text) = (self.text.len(), format!("{}{}\n", self.text, typed.trim_end()));
        let (ParsedEntry { tree, statements, value }, diagnostics) = read(self.language, &text, start, &self.tree);
        let sections = self.sections.iter().cloned().chain([(start as u32, name.to_owned())]).collect();
        let statements = [&self.statements[..], &statements].concat();
        let whole = Definitions { language: self.language, text, sections, tree, statements };
        let mut entry = whole.into_entry(start as u32, value, diagnostics);
        if entry.checked.is_none() {
            let mut slips = slips_in(Source::new("", entry.whole.text.clone()), self.language);
            slips.retain(|slip| slip.range().start >= start);
            if !slips.is_empty() {
                entry.diagnostics = slips;
            }
        }
        entry
    }

    fn into_entry(self, start: u32, value: Option<NodeId>, mut diagnostics: Vec<Diagnostic>) -> Entry {
        let mut checked = None;
        if !diagnostics.iter().any(Diagnostic::is_error) {
            checked = Some(self.check(start, value, &mut diagnostics));
        }
        diagnostics.retain(|found| found.is_error() || found.span.start >= start);
        diagnostics.sort_by_key(|found| found.span.start);
        let checked = checked.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        Entry { diagnostics, checked, whole: self, start }
    }

    fn check(&self, start: u32, value: Option<NodeId>, diagnostics: &mut Vec<Diagnostic>) -> CheckedEntry {
        let (mut tree, span) = (self.tree.clone(), Span::new(0, self.text.len()));
        tree.add(NodeKind::Program, span, (Tok::End, Span::default()), &self.without_replaced_functions(start));
        check_entry(&self.text, &Parsed { tree, skipped_names: Vec::new() }, self.language, (start, value), diagnostics)
    }

    /// The statements, less the functions that the text from `start` on defines again.
    fn without_replaced_functions(&self, start: u32) -> Vec<NodeId> {
        let name_of = |node: NodeId| {
            let function = (self.tree[node].kind == NodeKind::Function).then(|| self.tree.function(node))?;
            Some(&self.text[self.tree[function.name].span.range()])
        };
        let is_new = |node: NodeId| self.tree[node].span.start >= start;
        let new: Vec<&str> =
            self.statements.iter().filter(|&&node| is_new(node)).filter_map(|&node| name_of(node)).collect();
        let is_defined_again = |name: &str| new.iter().any(|other| self.language.vocabulary.is_same(name, other));
        self.statements
            .iter()
            .copied()
            .filter(|&node| is_new(node) || !name_of(node).is_some_and(is_defined_again))
            .collect()
    }

    fn are_sound(&self, start: u32) -> bool {
        let mut diagnostics = Vec::new();
        self.check(start, None, &mut diagnostics);
        !diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Entry {
    /// The text that the places in its errors refer to, those at run time too.
    pub fn source(&self) -> Source {
        Source::new("", self.whole.text.clone()).with_sections(self.whole.sections.clone())
    }

    /// The definitions after it ran to its end, if it added any.
    pub fn finish(self) -> Option<Definitions> {
        self.finish_early(None)
    }

    /// The same after it was cut short, with the names of the globals whose declarations it got through.
    pub fn finish_early(self, declared: Option<&[Span]>) -> Option<Definitions> {
        let Entry { mut whole, start, .. } = self;
        let tree = &whole.tree;
        whole.statements.retain(|&node| match tree[node].kind {
            NodeKind::Declaration if tree[node].span.start >= start => {
                declared.is_none_or(|names| names.contains(&tree[tree.declaration(node).name].span))
            }
            kind => defines(kind),
        });
        // Its functions may need a global that it did not get to.
        if declared.is_some() && !whole.are_sound(start) {
            whole.statements.retain(|&node| tree[node].span.start < start || tree[node].kind != NodeKind::Function);
        }
        let adds = whole.statements.last().is_some_and(|&last| tree[last].span.start >= start);
        if !adds || (declared.is_some() && !whole.are_sound(start)) {
            return None;
        }
        whole.statements = whole.without_replaced_functions(start);
        Some(whole)
    }
}
