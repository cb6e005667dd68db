//! `run`, `check`, `report`, `explain` and the rest, as a script sees them.

use serde_json::{Value, json};

use crate::support::{Home, project_path};

#[test]
fn statuses_and_streams() {
    let home = Home::with(&[
        ("ok.ty", "print(\"a\\q\");"),
        ("bad.ty", "print(1);\nprint(x);"),
        ("fails.ty", "print(1);\nprint(1 / 0);"),
        ("loop.ty", "while (true) { }"),
    ]);
    for (arguments, status, out, err) in [
        ("run ok.ty", 0, "a\\q\n", "ok.ty:1:9"),
        ("run bad.ty", 1, "", "--keep-going"),
        ("run --keep-going bad.ty", 1, "1\n", "bad.ty:2:7"),
        ("run fails.ty", 3, "1\n", "fails.ty:2:7"),
        ("run loop.ty --timeout 0.1", 3, "", "E410"),
        ("--locale es run bad.ty", 1, "", "error semántico"),
        ("run --timeout never ok.ty", 2, "", "`never`"),
        ("run --lang cobol ok.ty --locale=es", 2, "", "no es ninguno de estos"),
        ("run", 2, "", "<FILE> is missing"),
        ("report errors ok.ty --format svg", 2, "", "only for the `ast`"),
        ("report errors ok.ty -o ok.ty", 2, "", "would overwrite"),
        ("explain E999", 2, "", "no code `E999`"),
    ] {
        let finished = home.run(arguments);
        assert_eq!((finished.status, finished.out.as_str()), (status, out), "{arguments}");
        assert!(finished.err.contains(err), "{arguments}: {}", finished.err);
    }
    assert_eq!(home.run_with_input("run - --lang tw", "int n = 7 / 2; print(n);").out, "3\n");
}

#[test]
fn what_cannot_be_read_gets_one_line() {
    let home = Home::with(&[("folder/a.ty", ""), ("binary.ty", "\0\x01")]);
    std::fs::File::create(home.path("huge.ty")).unwrap().set_len((64 << 20) + 1).unwrap();
    for (file, reason) in
        [("none.ty", "no such file"), ("folder", "it is a folder"), ("binary.ty", "binary file"), ("huge.ty", "64 MiB")]
    {
        for command in ["run", "check", "report ast"] {
            let finished = home.run(&format!("{command} {file}"));
            assert_eq!((finished.status, finished.err.lines().count()), (2, 1));
            assert!(finished.err.contains(file) && finished.err.contains(reason), "{}", finished.err);
        }
    }
}

#[test]
fn check_gives_one_json_array_for_all_files() {
    let home = Home::with(&[("a.ty", "int ñ = ;"), ("b.ty", "print(1);"), ("c.tw", "int n;")]);
    let finished = home.run("check --format json a.ty b.ty c.tw");
    let found: Vec<Value> = serde_json::from_str(&finished.out).unwrap();
    let fields =
        |object: &Value| json!(["file", "line", "column", "severity", "kind", "code"].map(|field| &object[field]));
    let wanted =
        [json!(["a.ty", 1, 9, "error", "syntax", "E202"]), json!(["c.tw", 1, 5, "warning", "semantic", "W302"])];
    assert_eq!((finished.status, found.iter().map(fields).collect::<Vec<_>>()), (1, wanted.to_vec()));
    assert_eq!(home.run("check --format json b.ty").out, "[]\n");
}

#[test]
fn text_output_counts_what_is_past_a_hundred_diagnostics() {
    let home = Home::with(&[("a.ty", &"print(x);\n".repeat(130))]);
    let out = home.run("check a.ty").out;
    assert_eq!(out.matches("E301").count(), 100);
    assert!(out.ends_with("and 30 more.\n"));
}

#[test]
fn the_locale_comes_from_the_first_variable_that_is_set() {
    let home = Home::new();
    let is_spanish = |variables: &[(&str, &str)]| {
        home.command("--help").envs(variables.iter().copied()).output().unwrap().stdout.starts_with(b"Edita")
    };
    assert!(is_spanish(&[("LANG", "es_MX.UTF-8"), ("LC_ALL", "")]));
    assert!(is_spanish(&[("LANG", "en_US"), ("LC_MESSAGES", "es")]));
    assert!(!is_spanish(&[("LANG", "es_MX"), ("LC_ALL", "C")]));
}

#[test]
fn help_and_explanations() {
    let home = Home::new();
    let pages = [
        "--help",
        "--locale es --help",
        "run --help --locale es",
        "help test",
        "explain e207",
        "explain E404 --locale es",
    ];
    insta::assert_snapshot!(
        pages.map(|arguments| format!("$ typesty {arguments}\n{}", home.run(arguments).out)).join("\n")
    );
    assert!(home.run("completions bash").out.contains("--keep-going"));
    assert!(home.run("man").out.contains("keep\\-going"));
}

#[test]
fn reports_of_a_file_with_errors_hold_what_could_be_read() {
    let home = Home::with(&[("a.ty", "int[] v = {1};\nvoid f(string año) {\n    print(año + );\n}\n")]);
    let commands = [
        "errors",
        "symbols",
        "symbols --locale es",
        "ast",
        "tokens",
        "symbols --format json",
        "ast --format json",
        "ast --format dot",
    ];
    insta::assert_snapshot!(
        commands
            .map(|report| format!("$ typesty report {report} a.ty\n{}", home.run(&format!("report {report} a.ty")).out))
            .join("\n")
    );
    assert_eq!(home.run("report ast a.ty -o tree.svg").status, 1);
    assert!(home.read("tree.svg").starts_with("<svg"));
}

#[test]
fn users_text_stays_text_in_every_format() {
    let name = if cfg!(windows) { "i.ty" } else { "<i>.ty" };
    let home = Home::with(&[(name, "print(\"<b>&\\\"]\x1b\" + <u>);")]);
    for report in ["errors", "symbols", "tokens", "ast"] {
        for format in ["text", "json", "html", "svg", "dot"] {
            let out = home.run(&format!("report {report} {name} --format {format}")).out;
            let has_markup =
                matches!(format, "html" | "svg") && ["<b>", "<i>", "<u>"].iter().any(|tag| out.contains(tag));
            assert!(!has_markup && !out.contains('\x1b'), "{report} {format}");
        }
    }
    assert!(home.run(&format!("report ast {name} --format dot")).out.contains(r#"[label="String \"<b>&amp;\\\"]␛\"""#));
}

#[test]
fn examples_saved_in_every_form_run_alike_and_have_right_places() {
    let home = Home::new();
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let forms = |text: &str| {
        ["\n", "\r\n", "\r"].map(|ending| text.trim_end().replace('\n', ending)).into_iter().flat_map(|text| {
            let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
            [
                format!("\u{feff}{text}").into_bytes(),
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                legacy,
                text.into_bytes(),
            ]
        })
    };
    for entry in project_path("examples")
        .read_dir()
        .unwrap()
        .flatten()
        .filter(|entry| entry.path().extension().is_some_and(|e| e != "out" && e != "in"))
    {
        let read =
            |extension: &str| std::fs::read_to_string(entry.path().with_extension(extension)).unwrap_or_default();
        for bytes in forms(&std::fs::read_to_string(entry.path()).unwrap()) {
            home.write("tarea.txt", bytes);
            assert_eq!(home.run_with_input("run tarea.txt", &read("in")).out, read("out"), "{entry:?}");
        }
    }
    for bytes in forms("// ¿sí?\n\nprint(\"ñu\" + x);") {
        home.write("A.TY", bytes);
        assert!(home.run("check A.TY").out.contains("A.TY:3:14"));
    }
}

#[test]
fn run_stops_at_its_output_limit() {
    let finished = Home::with(&[("a.ty", "while (true) { print(123456789); }")]).run("run a.ty --max-output 1");
    assert_eq!((finished.status, finished.out.len(), finished.err.contains("E411")), (3, 1 << 20, true));
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let home = Home::with(&[("a.ty", "while (true) { print(1); }")]);
    home.terminal("(\"$0\" run a.ty 2> err; echo $? > status) | read line").status();
    assert_eq!((home.read("status").as_str(), home.read("err").as_str()), ("0\n", ""));
}

#[test]
fn a_deep_call_stack_is_folded() {
    let program =
        "void ping(int n) { if (n == 0) { print(1 / n); } pong(n); }\nvoid pong(int n) { ping(n - 1); }\nping(5000);";
    insta::assert_snapshot!(Home::with(&[("a.ty", program)]).run("run a.ty").err);
}

#[test]
fn keep_going_skips_the_body_of_a_loop_that_the_language_lacks() {
    let program = "#start\nwhile (false) {\n  console(1)\n}\nconsole(2)\n{ console(3) }\n#end\n";
    let run = Home::with(&[("a.beta", program)]).run("run --keep-going a.beta");
    assert_eq!((run.status, run.out.as_str()), (1, "2\n3\n"));
}

#[test]
fn an_answer_that_does_not_fit_gets_the_hint_of_its_own_type() {
    for (ty, hint) in [("int", "no decimals"), ("float", "not a comma"), ("bool", "`true`"), ("char", "one character")]
    {
        let home = Home::with(&[("a.eula", &format!("print(input(\"\")::{ty});"))]);
        assert!(home.run_with_input("run a.eula", "7,5\n").err.contains(hint), "{ty}");
    }
}

#[test]
fn spanish_contracts_its_article_and_heads_its_manual_page() {
    let home = Home::with(&[("a.ty", "print(1")]);
    assert!(home.run("check a.ty --locale es").out.contains("antes del final"));
    assert!(home.run("man --locale es").out.contains(".SH ESTADO DE SALIDA\n"));
}
