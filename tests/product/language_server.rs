//! `typesty lsp`, given a whole conversation at once.

use serde_json::{Value, json};

use crate::support::Home;

const URI: &str = "file:///tarea%201.ty";

fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn message(id: Option<&str>, method: &str, params: Value) -> String {
    let mut message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
    if let Some(id) = id {
        message["id"] = id.into();
    }
    framed(&message.to_string())
}

/// A request about the open document, with its method as its id.
fn ask(method: &str, (line, character): (u32, u32), mut params: Value) -> String {
    let position = json!({ "line": line, "character": character });
    params["textDocument"] = json!({ "uri": URI });
    params["range"] = json!({ "start": position, "end": position });
    params["position"] = position;
    message(Some(method), &format!("textDocument/{method}"), params)
}

/// All that the server says between opening the text and a clean exit.
fn converse(text: &str, said: &[String]) -> Vec<Value> {
    let opening = [
        message(Some("start"), "initialize", json!({ "locale": "es-MX", "capabilities": {} })),
        message(
            None,
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": URI, "languageId": "", "version": 1, "text": text } }),
        ),
    ];
    let closing = [message(Some("end"), "shutdown", Value::Null), message(None, "exit", Value::Null)];
    let finished = Home::new().run_with_input("lsp", &[&opening[..], said, &closing[..]].concat().concat());
    assert_eq!(finished.status, 0, "{}", finished.err);
    let body = |frame: &str| {
        let (length, body) = frame.split_once("\r\n\r\n").unwrap();
        assert_eq!(length.parse(), Ok(body.len()));
        serde_json::from_str(body).unwrap()
    };
    finished.out.split("Content-Length: ").skip(1).map(body).collect()
}

fn result<'a>(heard: &'a [Value], id: &str) -> &'a Value {
    &heard.iter().find(|message| message["id"] == id).unwrap()["result"]
}

fn start(located: &Value) -> (u64, u64) {
    let start = &located["range"]["start"];
    (start["line"].as_u64().unwrap(), start["character"].as_u64().unwrap())
}

#[test]
fn it_answers_each_question_with_utf16_positions() {
    let text = "int doble(int año) { return año*2; }\r\nprint(\"🙂\", doble(1));\r\nwh";
    let typed = json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [
        { "range": { "start": { "line": 1, "character": 21 }, "end": { "line": 9, "character": 0 } }, "text": ";" },
    ] });
    let call = (1, 13);
    let heard = converse(
        text,
        &[
            ask("completion", (2, 2), json!({})),
            message(None, "textDocument/didChange", typed),
            ask("hover", call, json!({})),
            ask("definition", call, json!({})),
            ask("references", (0, 5), json!({ "context": { "includeDeclaration": false } })),
            ask("signatureHelp", (1, 18), json!({})),
            ask("rename", call, json!({ "newName": "dos" })),
            ask("documentSymbol", call, json!({})),
            ask("formatting", call, json!({})),
        ],
    );
    let published: Vec<&Value> =
        heard.iter().map(|message| &message["params"]).filter(|params| params["uri"] == URI).collect();
    assert_eq!((start(&published[0]["diagnostics"][0]).0, &published[1]["diagnostics"]), (2, &json!([])));
    assert_eq!(result(&heard, "completion")["items"][1]["textEdit"]["newText"], "while (condición) {\n    \n}");
    assert_eq!(result(&heard, "hover")["contents"]["value"], "int doble(int año)\nfunción");
    assert_eq!([start(result(&heard, "definition")), start(&result(&heard, "references")[0])], [(0, 4), (1, 12)]);
    assert_eq!(result(&heard, "signatureHelp")["signatures"][0]["parameters"][0]["label"], json!([10, 17]));
    assert_eq!(
        result(&heard, "rename")["changes"][URI].as_array().unwrap().iter().map(start).collect::<Vec<_>>(),
        [(0, 4), (1, 12)]
    );
    assert_eq!(result(&heard, "documentSymbol")[0]["children"][0]["name"], "año");
    assert_eq!(result(&heard, "formatting")[0]["newText"].as_str().unwrap().trim_end_matches(' '), "\r\n");
}

#[test]
fn a_diagnostics_fix_is_a_code_action() {
    let heard = converse("print(\"🙂\")", &[ask("codeAction", (0, 0), json!({ "context": { "diagnostics": [] } }))]);
    let edit = &result(&heard, "codeAction")[0]["edit"]["changes"][URI][0];
    assert_eq!((start(edit), &edit["newText"]), ((0, 11), &json!(";")));
}

#[test]
fn each_malformed_message_gets_an_error_and_the_server_lives() {
    let heard = converse(
        "int a;",
        &[
            framed("{ not json"),
            framed("[1]"),
            "Content-Length: many\r\n\r\n{}".to_owned(),
            "Content-Length: 99999999999999\r\n\r\n".to_owned(),
            message(Some("unknown"), "dance", json!({})),
            message(Some("bad"), "textDocument/hover", json!({ "textDocument": { "uri": URI }, "position": "here" })),
            message(None, "textDocument/didChange", json!(7)),
            ask("rename", (0, 4), json!({ "newName": "while" })),
            ask("hover", (0, 4), json!({})),
        ],
    );
    let codes: Vec<i64> = heard.iter().filter_map(|message| message["error"]["code"].as_i64()).collect();
    assert_eq!(codes, [-32700, -32600, -32700, -32700, -32601, -32602, -32803]);
    assert_eq!(result(&heard, "hover")["contents"]["value"], "int a\nvariable");
}
