//! Compiles the tree-sitter grammars and turns `locales/` into static tables,
//! so that starting the program parses nothing.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::{Table, Value};

fn main() {
    println!("cargo::rerun-if-changed=locales");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("messages.rs"), messages()).expect("OUT_DIR is writable");
    fs::write(out.join("codes.rs"), codes()).expect("OUT_DIR is writable");
    for folder in sorted_entries(Path::new("tree-sitter-ty")) {
        compile_grammar(&folder);
    }
}

fn compile_grammar(folder: &Path) {
    let sources = folder.join("src");
    if !sources.join("parser.c").exists() {
        return;
    }
    println!("cargo::rerun-if-changed={}", sources.display());
    let files = ["parser.c", "scanner.c"].map(|name| sources.join(name));
    let name = folder.file_name().expect("a folder has a name").to_string_lossy();
    cc::Build::new()
        .std("c11")
        .include(&sources)
        .files(files.iter().filter(|file| file.exists()))
        .warnings(false)
        .compile(&format!("tree-sitter-{name}"));
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("a readable entry").path()).collect();
    paths.sort();
    paths
}

/// Every top-level key of every TOML file in a folder, as a Rust variant name with its value.
fn entries(folder: &str) -> Vec<(String, Value)> {
    let mut all = Vec::new();
    for path in sorted_entries(Path::new(folder)) {
        if path.extension().is_some_and(|extension| extension == "toml") {
            let text = fs::read_to_string(&path).expect("a readable locale file");
            let table: Table = text.parse().unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            all.extend(table.into_iter().map(|(key, value)| (variant_name(&key), value)));
        }
    }
    all
}

fn variant_name(key: &str) -> String {
    key.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

fn string<'a>(name: &str, value: &'a Value, key: &str) -> &'a str {
    value.get(key).and_then(Value::as_str).unwrap_or_else(|| panic!("{name} lacks `{key}`"))
}

fn translations(name: &str, value: &Value) -> String {
    format!("Translations([{:?}, {:?}])", string(name, value, "en"), string(name, value, "es"))
}

fn enum_with_table(name: &str, row_type: &str, rows: &[(String, String)]) -> String {
    let mut code = format!("#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\npub enum {name} {{\n");
    for (variant, _) in rows {
        let _ = writeln!(code, "    {variant},");
    }
    let _ = writeln!(code, "}}\nstatic TABLE: [{row_type}; {}] = [", rows.len());
    for (_, row) in rows {
        let _ = writeln!(code, "    {row},");
    }
    code + "];\n"
}

fn messages() -> String {
    let row = |(name, value): (String, Value)| {
        let row = translations(&name, &value);
        (name, row)
    };
    let rows: Vec<(String, String)> = entries("locales").into_iter().map(row).collect();
    enum_with_table("Msg", "Translations", &rows)
}

fn codes() -> String {
    let row = |(name, value): (String, Value)| {
        let text = |key: &str| translations(&name, value.get(key).unwrap_or_else(|| panic!("{name} lacks `{key}`")));
        let optional = |key: &str| value.get(key).and_then(Value::as_str);
        let row = format!(
            "Entry {{ code: Code::{name}, id: {:?}, message: {}, hint: {}, about: {}, language: {:?}, \
             input: {:?}, wrong: {:?}, right: {:?} }}",
            string(&name, &value, "code"),
            text("message"),
            text("hint"),
            text("about"),
            optional("language").unwrap_or("ty"),
            optional("input").unwrap_or(""),
            string(&name, &value, "wrong"),
            string(&name, &value, "right"),
        );
        (name, row)
    };
    let rows: Vec<(String, String)> = entries("locales/errors").into_iter().map(row).collect();
    enum_with_table("Code", "Entry", &rows)
}
