//! The syntax tree as a page.

use crate::support::{Home, project_path};

fn page(name: &str, text: &str) -> String {
    Home::with(&[(name, text)]).run(&format!("report ast {name} --format html")).out
}

/// What stands between each `start` and the next `end`.
fn between<'a>(html: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    html.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0).collect()
}

fn text_of(html: &str) -> String {
    let text: String = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    entities.into_iter().fold(text, |text, (entity, plain)| text.replace(entity, plain))
}

fn source_lines(html: &str) -> Vec<String> {
    between(html, "</span><code>", "</code></div>").into_iter().map(text_of).collect()
}

#[test]
fn every_node_and_line_is_shown_in_every_language_and_every_link_leads_somewhere() {
    for name in ["primes.ty", "change.tw", "bits.tokke", "stack.eula", "bisiestos.beta"] {
        let text = std::fs::read_to_string(project_path(&format!("examples/{name}"))).unwrap();
        let html = page(name, &text);
        let shown: Vec<String> = source_lines(&html).into_iter().filter(|line| !line.is_empty()).collect();
        assert_eq!(shown, text.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(), "{name}");
        let nodes = Home::with(&[(name, &text)]).run(&format!("report ast {name}")).out.lines().count();
        let roots = html.matches("class=\"root\"").count();
        assert_eq!(html.matches("class=\"node ").count() - roots, nodes - 1, "{name}");
        for target in between(&html, "href=\"#", "\"") {
            assert_eq!(html.matches(&format!("id=\"{target}\"")).count(), 1, "{name}: {target}");
        }
        assert_eq!(html.matches("<details").count(), html.matches("</details>").count(), "{name}");
        assert!(!html.contains("<script"));
    }
}

#[test]
fn each_function_has_a_section_with_its_comment_even_on_a_shared_line() {
    let html = page("a.ty", "int a;\r\nint b;\r\n\r\n// One.\r\nvoid f() {\r\n} void g() {}\r\n");
    let titles: Vec<String> = between(&html, "<h2>", "</h2>").into_iter().map(text_of).collect();
    assert_eq!(titles, ["Top level lines 1–2", "Function f lines 4–6", "Function g line 6"]);
    assert_eq!(source_lines(&html), ["int a;", "int b;", "// One.", "void f() {", "} ", "void g() {}"]);
}

#[test]
fn a_long_chain_stops_nesting_and_a_long_text_stays_whole() {
    let long = "</code>&".repeat(20);
    let html = page("a.ty", &format!("print(\"{long}\"{});", " + 1".repeat(150)));
    assert!(html.matches("<details").count() < 20 && html.contains("<small>level 150</small>"));
    assert_eq!(text_of(&html).matches(&long).count(), 2);
}

#[test]
fn a_program_with_no_statements_still_shows_its_source() {
    assert_eq!(source_lines(&page("a.ty", "// Soon.\n")), ["// Soon."]);
    assert!(page("a.ty", "").ends_with("</html>\n"));
}
