//! Reading framed messages. `lsp-server`'s own reader allocates whatever a header claims, and cannot go on after a
//! mistake.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::source::MAX_SOURCE_BYTES;

/// Room for the largest source, escaped.
const MAX_MESSAGE: u64 = 2 * MAX_SOURCE_BYTES as u64;
const MAX_HEADER: u64 = 1 << 16;
const LENGTH: &str = "content-length:";

pub enum Received {
    Message(Message),
    Malformed { id: Value, code: ErrorCode, reason: String },
    End,
}

fn unreadable(reason: impl ToString) -> Received {
    Received::Malformed { id: Value::Null, code: ErrorCode::ParseError, reason: reason.to_string() }
}

pub fn receive(input: &mut impl BufRead) -> io::Result<Received> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(Received::End);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // The body of a message that had no good length runs into the next one's header.
        if let Some((_, digits)) = line.rsplit_once(LENGTH) {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_MESSAGE) else {
        return Ok(unreadable(format!("Content-Length must be a number up to {MAX_MESSAGE}")));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(serde_json::from_slice(&body).map_or_else(unreadable, interpret))
}

fn interpret(value: Value) -> Received {
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        // With an id that is neither a small number nor a string, a request reads as a notification.
        Ok(Message::Notification(_)) if !id.is_null() => {
            Received::Malformed { id, code: ErrorCode::InvalidRequest, reason: "id".to_owned() }
        }
        Ok(message) => Received::Message(message),
        Err(error) => Received::Malformed { id, code: ErrorCode::InvalidRequest, reason: error.to_string() },
    }
}

/// `lsp-server`'s responses cannot have the null id that this may need.
pub fn send_error(output: &mut impl Write, id: Value, code: ErrorCode, reason: &str) -> io::Result<()> {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
