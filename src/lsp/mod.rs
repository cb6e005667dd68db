//! The language server: the protocol, over `ide`.

mod documents;
mod positions;
mod requests;
mod transport;

use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use documents::Documents;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{LogMessageParams, MessageType};
use serde_json::{Value, from_value};
use transport::Received;

use crate::lang::Language;
use crate::locale::Locale;

/// Why a request has no answer.
struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    documents: Documents,
    locale: Locale,
    /// The command line's wins over the client's.
    is_locale_chosen: bool,
    takes_snippets: bool,
}

/// Serves until `exit` or the end of the input. Says whether the client asked it to shut down first.
pub fn serve(
    input: impl Read,
    mut output: impl Write,
    language: Option<&'static Language>,
    locale: Option<Locale>,
) -> io::Result<bool> {
    let mut server = Server {
        phase: Phase::Starting,
        documents: Documents::new(language),
        locale: locale.unwrap_or_else(Locale::from_environment),
        is_locale_chosen: locale.is_some(),
        takes_snippets: false,
    };
    let mut input = BufReader::new(input);
    loop {
        // Changes that have arrived together are checked once.
        if input.buffer().is_empty() {
            server.publish(&mut output)?;
        }
        match transport::receive(&mut input)? {
            Received::End => break,
            Received::Malformed { id, code, reason } => transport::send_error(&mut output, id, code, &reason)?,
            Received::Message(Message::Request(request)) => {
                server.publish(&mut output)?;
                Message::from(server.respond(request)).write(&mut output)?;
            }
            Received::Message(Message::Notification(notification)) if notification.method == Exit::METHOD => break,
            Received::Message(Message::Notification(notification)) => {
                if let Err(error) = server.hear(notification) {
                    let log = LogMessageParams { typ: MessageType::ERROR, message: error.to_string() };
                    Message::from(Notification::new(LogMessage::METHOD.to_owned(), log)).write(&mut output)?;
                }
            }
            Received::Message(Message::Response(_)) => {}
        }
    }
    server.publish(&mut output)?;
    Ok(server.phase == Phase::ShutDown)
}

impl Server {
    fn publish(&mut self, output: &mut impl Write) -> io::Result<()> {
        for diagnostics in self.documents.check_changed(self.locale) {
            Message::from(Notification::new(PublishDiagnostics::METHOD.to_owned(), diagnostics)).write(output)?;
        }
        Ok(())
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            _ if self.phase != Phase::Serving => {}
            DidOpenTextDocument::METHOD => self.documents.open(from_value(params)?),
            DidChangeTextDocument::METHOD => self.documents.change(from_value(params)?),
            DidCloseTextDocument::METHOD => self.documents.close(from_value(params)?),
            _ => {}
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)));
        match answer.unwrap_or_else(|_| Err(Refusal(ErrorCode::InternalError, method))) {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => Err(Refusal(ErrorCode::ServerNotInitialized, method.to_owned())),
            (Phase::ShutDown, _) | (_, Initialize::METHOD) => {
                Err(Refusal(ErrorCode::InvalidRequest, method.to_owned()))
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => self.answer_about_code(method, params),
        }
    }

    /// Only what is needed is read, so that a client with capabilities that `lsp-types` rejects still works.
    fn initialize(&mut self, params: &Value) -> Value {
        let asked = params["locale"].as_str().and_then(|tag| Locale::from_id(tag.split(['-', '_']).next()?));
        self.locale = asked.filter(|_| !self.is_locale_chosen).unwrap_or(self.locale);
        self.takes_snippets =
            params["capabilities"]["textDocument"]["completion"]["completionItem"]["snippetSupport"] == true;
        self.phase = Phase::Serving;
        serde_json::json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") },
        })
    }
}
