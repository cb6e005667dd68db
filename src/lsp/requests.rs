//! The requests about code, each a question to `ide`.

use lsp_server::ErrorCode;
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    PrepareRenameRequest, References, Rename, Request as _, SignatureHelpRequest,
};
use lsp_types::*;
use serde::Serialize;
use serde_json::{Value, from_value, json};

use super::positions::Positions;
use super::{Refusal, Server, documents};
use crate::diagnostic::Edit;
use crate::ide::{self, Expansion, RenameError};
use crate::lang::Analysis;
use crate::lang::symbol::{self, Scope, Symbol, SymbolId};
use crate::locale::{Locale, Msg, phrase};
use crate::source::Span;

pub fn capabilities() -> ServerCapabilities {
    let characters = |listed: &str| Some(listed.chars().map(String::from).collect());
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: characters("."), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        ..Default::default()
    }
}

/// A request's document.
struct Question<'a> {
    uri: Uri,
    analysis: &'a Analysis,
    positions: Positions<'a>,
    locale: Locale,
    params: Value,
}

fn answer(result: impl Serialize) -> Result<Value, Refusal> {
    Ok(serde_json::to_value(result)?)
}

impl Server {
    pub(super) fn answer_about_code(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        let ask: fn(&Question, bool) -> Result<Value, Refusal> = match method {
            Completion::METHOD => |question, takes_snippets| answer(question.completions(takes_snippets)?),
            HoverRequest::METHOD => |question, _| answer(question.hover()?),
            SignatureHelpRequest::METHOD => |question, _| answer(question.signature()?),
            GotoDefinition::METHOD => |question, _| answer(question.definition()?),
            References::METHOD => |question, _| answer(question.references()?),
            PrepareRenameRequest::METHOD => |question, _| answer(question.name()?),
            Rename::METHOD => |question, _| answer(question.rename()?),
            CodeActionRequest::METHOD => |question, _| answer(question.fixes()?),
            DocumentSymbolRequest::METHOD => |question, _| answer(question.symbols()),
            Formatting::METHOD => |question, _| answer(question.formatting()),
            _ => return Err(Refusal(ErrorCode::MethodNotFound, method.to_owned())),
        };
        let uri: Uri = from_value(params["textDocument"]["uri"].clone())?;
        let Some(analysis) = self.documents.analysis(&uri) else { return Ok(Value::Null) };
        let positions = Positions::new(&analysis.source);
        ask(&Question { uri, analysis, positions, locale: self.locale, params }, self.takes_snippets)
    }
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.positions.offset(from_value(self.params["position"].clone())?))
    }

    fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.positions.range(span))
    }

    fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        WorkspaceEdit::new([(self.uri.clone(), self.positions.edits(edits))].into())
    }

    fn completions(&self, takes_snippets: bool) -> Result<CompletionList, Refusal> {
        let cursor = self.offset()?;
        let (start, found) = ide::completions(self.analysis, cursor, true, self.locale).unwrap_or((cursor, Vec::new()));
        let range = self.positions.range(Span::new(start, cursor));
        let item = |(index, completion): (usize, ide::Completion)| {
            let (kind, text) = match completion.template {
                Some(template) if takes_snippets => (CompletionItemKind::SNIPPET, template.to_owned()),
                Some(template) => (CompletionItemKind::SNIPPET, Expansion::new(template, "\n", ide::INDENT).text),
                None if completion.detail.is_empty() => (CompletionItemKind::KEYWORD, completion.word.clone()),
                None if completion.detail.contains('(') => (CompletionItemKind::FUNCTION, completion.word.clone()),
                None if completion.about == Msg::SymbolField => (CompletionItemKind::FIELD, completion.word.clone()),
                None => (CompletionItemKind::VARIABLE, completion.word.clone()),
            };
            CompletionItem {
                kind: Some(kind),
                detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
                documentation: Some(Documentation::String(completion.about.get(self.locale).to_owned())),
                sort_text: Some(format!("{index:04}")),
                insert_text_format: completion.template.filter(|_| takes_snippets).map(|_| InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(range, text).into()),
                label: completion.word,
                ..Default::default()
            }
        };
        // The list is cut short and narrowed to what has been typed, so more typing asks again.
        Ok(CompletionList { is_incomplete: true, items: found.into_iter().enumerate().map(item).collect() })
    }

    fn hover(&self) -> Result<Option<Hover>, Refusal> {
        let hover = |(declaration, about): (String, Msg)| {
            let value = format!("{declaration}\n{}", about.get(self.locale));
            Hover { contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value }), range: None }
        };
        Ok(ide::describe(self.analysis, self.offset()?).map(hover))
    }

    fn signature(&self) -> Result<Option<SignatureHelp>, Refusal> {
        let (source, cursor) = (&self.analysis.source, self.offset()?);
        let far = source.line_span(source.line_of(cursor.saturating_sub(ide::SIGNATURE_CONTEXT) as u32)).start;
        let Some(signature) = ide::signature(self.analysis, &source.text[far as usize..cursor]) else {
            return Ok(None);
        };
        let units = |offset: usize| signature.label[..offset].encode_utf16().count() as u32;
        let parameter = |range: &std::ops::Range<usize>| ParameterInformation {
            label: ParameterLabel::LabelOffsets([units(range.start), units(range.end)]),
            documentation: None,
        };
        let active_parameter = Some(signature.current.unwrap_or(signature.parameters.len()) as u32);
        let information = SignatureInformation {
            parameters: Some(signature.parameters.iter().map(parameter).collect()),
            documentation: Some(Documentation::String(signature.about.get(self.locale).to_owned())),
            label: signature.label,
            active_parameter,
        };
        Ok(Some(SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter }))
    }

    fn definition(&self) -> Result<Option<Location>, Refusal> {
        Ok(ide::definition(self.analysis, self.offset()?).map(|span| self.location(span)))
    }

    fn references(&self) -> Result<Vec<Location>, Refusal> {
        let offset = self.offset()?;
        let left_out =
            ide::definition(self.analysis, offset).filter(|_| self.params["context"]["includeDeclaration"] == false);
        let uses = ide::uses(self.analysis, offset).into_iter().filter(|&span| Some(span) != left_out);
        Ok(uses.map(|span| self.location(span)).collect())
    }

    fn name(&self) -> Result<Option<Range>, Refusal> {
        Ok(ide::reference_at(self.analysis, self.offset()?).map(|reference| self.positions.range(reference.span)))
    }

    fn rename(&self) -> Result<WorkspaceEdit, Refusal> {
        let name: String = from_value(self.params["newName"].clone())?;
        let spans = ide::rename(self.analysis, self.offset()?, &name).map_err(|error| {
            let reason = match error {
                RenameError::NoNameHere => Msg::NoNameHere.into(),
                RenameError::NotAName => phrase!(NotAName, name = &name),
                RenameError::Clash => phrase!(NameClashes, name = &name),
            };
            Refusal(ErrorCode::RequestFailed, reason.render(self.locale))
        })?;
        Ok(self.workspace_edit(&spans.into_iter().map(|span| Edit { span, text: name.clone() }).collect::<Vec<Edit>>()))
    }

    fn fixes(&self) -> Result<Vec<CodeAction>, Refusal> {
        let range = self.positions.span(from_value(self.params["range"].clone())?);
        let fixes = ide::fixes_near(&self.analysis.source, &self.analysis.diagnostics, range).into_iter();
        let actions = fixes.map(|(diagnostic, fix)| CodeAction {
            title: fix.title.render(self.locale),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![documents::convert(diagnostic, &self.uri, &self.positions, self.locale)]),
            edit: Some(self.workspace_edit(&fix.edits)),
            is_preferred: Some(fix.is_only_reading),
            ..Default::default()
        });
        Ok(actions.collect())
    }

    /// The top-level names, each with the parameters, variables or fields inside it.
    fn symbols(&self) -> Vec<Value> {
        let all = &self.analysis.symbols;
        let mut inside: Vec<Vec<&Symbol>> = vec![Vec::new(); all.len()];
        for symbol in all {
            if let Scope::Inside(SymbolId(owner)) = symbol.scope {
                inside[owner as usize].push(symbol);
            }
        }
        let mut top: Vec<(&Symbol, &Vec<&Symbol>)> =
            all.iter().zip(&inside).filter(|(symbol, _)| symbol.scope == Scope::Global).collect();
        top.sort_by_key(|(symbol, _)| symbol.name);
        top.into_iter().map(|(symbol, children)| self.symbol(symbol, children)).collect()
    }

    /// As JSON, because `DocumentSymbol` cannot be built without naming a deprecated field.
    fn symbol(&self, symbol: &Symbol, children: &[&Symbol]) -> Value {
        let kind = match symbol.kind {
            kind if kind.is_callable() => SymbolKind::FUNCTION,
            symbol::SymbolKind::Struct | symbol::SymbolKind::Union => SymbolKind::STRUCT,
            symbol::SymbolKind::Field => SymbolKind::FIELD,
            _ => SymbolKind::VARIABLE,
        };
        json!({
            "name": self.analysis.source.slice(symbol.name),
            "detail": ide::declaration_of(self.analysis, symbol),
            "kind": kind,
            "range": self.positions.range(children.iter().fold(symbol.name, |whole, child| whole.to(child.name))),
            "selectionRange": self.positions.range(symbol.name),
            "children": children.iter().map(|child| self.symbol(child, &[])).collect::<Vec<Value>>(),
        })
    }

    /// There is one style, so the client's options are not read.
    fn formatting(&self) -> Vec<TextEdit> {
        self.positions.edits(&ide::format(self.analysis, ide::INDENT).edits)
    }
}
