use super::*;
use crate::diagnostic::Kind;
use crate::lang::LANGUAGES;
use crate::locale::Locale;
use crate::testing::analyse;

#[test]
fn completion_offers_what_is_in_scope_even_in_unfinished_code() {
    let text = "int total;\nvoid other() { int tonic; }\nint top(int token) {\n    if (token > TO";
    let found = completions(&analyse("ty", text), text.len(), true, Locale::English).unwrap().1;
    let words: Vec<&str> = found.iter().map(|completion| completion.word.as_str()).collect();
    assert_eq!(words, ["token", "top", "total", "toLower", "toUpper", "toString", "toCharArray"]);
    assert_eq!(found[1].detail, "int top(int token)");
}

/// The words offered at the `‸` in a text, with spaces between them.
fn offered(language: &str, marked: &str) -> String {
    let found =
        completions(&analyse(language, &marked.replace('‸', "")), marked.find('‸').unwrap(), true, Locale::English);
    found.into_iter().flat_map(|(_, items)| items).map(|item| item.word).collect::<Vec<_>>().join(" ")
}

#[test]
fn after_a_dot_only_that_records_fields_are_offered() {
    let records = "struct point { let int x; let int y; }\nunion shape { let point centre; let float side; }\n\
        struct node { let shape[2] shapes; let node~ next; let int size; }\nlet point p; let node n; let node~ head;\n";
    for (code, expected) in [
        ("p.‸", "x y"),
        ("print(p.‸);", "x y"),
        ("p.‸\nlet int other = 1;", "x y"),
        ("p.‸\nn.size = 1;", "x y"),
        ("n.s‸", "shapes size"),
        ("n.‸shapes[0].side = 1;", "shapes next size"),
        ("n.shapes[0].‸", "centre side"),
        ("let int a = 1 + n.shapes[p.x].centre.‸", "x y"),
        ("&head.‸", "shapes next size"),
        ("head.‸", "shapes next size"),
        ("&(&head.next).shapes[1].‸", "centre side"),
        ("proc f(shape p) {\n    if (p.‸", "centre side"),
        ("for (s in n.shapes) {\n    while (s.‸) {", "centre side"),
        ("n.shapes.‸", ""),
        ("p.x.‸", ""),
        ("unknown.‸", ""),
    ] {
        assert_eq!(offered("eulang", &format!("{records}{code}")), expected, "{code}");
    }
}

#[test]
fn a_method_is_offered_only_where_it_applies() {
    let variables = "list<int> l = new list<int>; int[] v = {1}; string s;\n";
    for (code, expected) in [("l.‸", "add"), ("void f() { L.a‸ }", "add"), ("v.‸", ""), ("s.‸", ""), ("l[[0]].‸", "")]
    {
        assert_eq!(offered("ty", &format!("{variables}{code}")), expected, "{code}");
    }
}

#[test]
fn a_name_is_described_and_leads_to_its_own_declaration() {
    let text = "int n;\nvoid f(double N) { print(n); }\nf(n);";
    let analysis = analyse("ty", text);
    let described = |place: &str| describe(&analysis, text.rfind(place).unwrap()).unwrap().0;
    assert_eq!([described("n); }"), described("n);"), described("print")], ["double N", "int n", "print(…)"]);
}

#[test]
fn renaming_touches_one_symbol_and_refuses_to_change_the_meaning() {
    let analysis =
        analyse("ty", "int a; int b;\nvoid f(int c) { print(A, c, \"a\"); }\nvoid g(int a) { print(a); } f(a);");
    let rename = |name| rename(&analysis, 4, name).map(|spans| spans.len());
    assert_eq!(rename("año"), Ok(3));
    assert_eq!([rename("b"), rename("c")], [Err(RenameError::Clash), Err(RenameError::Clash)]);
    assert!(["while", "2x", "a b", ""].into_iter().all(|name| rename(name) == Err(RenameError::NotAName)));
}

#[test]
fn either_spelling_of_an_accent_leads_to_the_definition_and_is_renamed() {
    let text = "struct s { let int an\u{303}o; } let s niño; nin\u{303}o.año = niño.an\u{303}o;";
    let analysis = analyse("eulang", text);
    for (used, declared) in [("año", "an\u{303}o"), ("nin\u{303}o", "niño")] {
        let offset = text.find(used).unwrap() + 1;
        assert_eq!(definition(&analysis, offset).unwrap().start as usize, text.find(declared).unwrap());
        let places = rename(&analysis, offset, "other").unwrap();
        let spellings: Vec<&str> = places.into_iter().map(|place| analysis.source.slice(place)).collect();
        assert_eq!(spellings, [declared, used, declared]);
    }
}

#[test]
fn the_signature_marks_the_parameter_being_written_in_unfinished_code() {
    let marked = |language: &str, declarations: &str, typed: &str| {
        let found = signature(&analyse(language, declarations), typed)?;
        Some(found.current.map_or(String::new(), |index| found.label[found.parameters[index].clone()].to_owned()))
    };
    let ty = "list<int> l = new list<int>; int área(int ancho, double[] altos) { return 1; }";
    for (typed, wanted) in [
        ("área(", Some("int ancho")),
        ("x = áREA(length(\"a,(\"), v[f(1, 2)] + (3", Some("double[] altos")),
        ("área(1, 2, ", Some("")),
        ("print(1, 2, \"unclosed, ", Some("…")),
        ("l.add(", Some("value")),
        ("área(1, 2) + ", None),
        ("int área(", None),
        ("if (", None),
    ] {
        assert_eq!(marked("ty", ty, typed).as_deref(), wanted, "{typed}");
    }
    let eulang = "proc p(str a = \",)\", int[2] b = [1, 2], int c = 3) { }";
    assert_eq!(marked("eulang", eulang, "p(\"\", [1, ").unwrap(), "int[2] b = [1, 2]");
    assert_eq!(marked("tokke", "def void f(int a, int b) {}", "f(1,\n").unwrap(), "int b");
    assert_eq!(marked("beta", "#start\nfunc f (num a, str b) {}\n#end", "f(1, ").unwrap(), "str b");
}

#[test]
fn every_template_is_offered_for_its_word_and_is_right_but_for_its_placeholders() {
    for (language, locale) in LANGUAGES.iter().flat_map(|language| Locale::ALL.map(|locale| (language, locale))) {
        assert!(!templates::templates_of(language).is_empty(), "{}", language.id);
        for &(word, template) in templates::templates_of(language) {
            let (before, after) = match language.id {
                "beta" => ("#start\n", "\n#end"),
                "tokke" if word != "def" => ("def void main() {\n", "\n}"),
                _ => ("", ""),
            };
            let offered = completions(
                &analyse(language.id, &format!("{before}{word}")),
                before.len() + word.len(),
                false,
                locale,
            );
            assert!(offered.unwrap().1.iter().any(|item| item.template == Some(template.get(locale))), "{word}");
            let text = Expansion::new(template.get(locale), "\n", INDENT).text;
            let analysis = analyse(language.id, &format!("{before}{text}{after}"));
            assert!(analysis.errors().all(|error| error.code.kind() == Kind::Semantic), "{}: {text}", language.id);
        }
    }
}
