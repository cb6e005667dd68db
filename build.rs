//! Compiles the tree-sitter grammars and turns `locales/` into static tables, so that starting the program
//! parses nothing, and into types, so that the compiler checks each message's arguments.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::{Table, Value};

fn main() {
    println!("cargo::rerun-if-changed=locales");
    println!("cargo::rerun-if-changed=tree-sitter-ty");
    println!("cargo::rustc-check-cfg=cfg(native)");
    if env::var_os("CARGO_FEATURE_NATIVE").is_some() && env::var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("x86_64") {
        println!("cargo::rustc-cfg=native");
    }
    widen_main_stack();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("messages.rs"), messages()).expect("OUT_DIR is writable");
    fs::write(out.join("codes.rs"), codes()).expect("OUT_DIR is writable");
    for folder in sorted_entries(Path::new("tree-sitter-ty")) {
        compile_grammar(&folder);
    }
}

/// Windows gives the main thread 1 or 2 MiB where Unix gives 8, and native code nests its calls there.
fn widen_main_stack() {
    const BYTES: usize = 8 << 20;
    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        let is_msvc = env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("msvc");
        println!("cargo::rustc-link-arg-bins={}{BYTES}", if is_msvc { "/STACK:" } else { "-Wl,--stack," });
    }
}

fn compile_grammar(folder: &Path) {
    let sources = folder.join("src");
    if !sources.join("parser.c").exists() {
        return;
    }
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

/// The names in a template's `{name}` and `{name|one|many}`. Any other brace is text.
fn placeholders(template: &str) -> impl Iterator<Item = &str> {
    let is_name = |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    template.split('{').skip(1).filter_map(|after| Some(after.split_once(['|', '}'])?.0)).filter(is_name)
}

/// The placeholders of some messages, in any locale.
fn placeholders_of<'a>(name: &str, messages: &[&'a Value]) -> BTreeSet<&'a str> {
    let templates = messages.iter().flat_map(|message| ["en", "es"].map(|locale| string(name, message, locale)));
    templates.flat_map(placeholders).collect()
}

/// A module with a type for each message, whose fields are its placeholders. Messages that have the same ones share a
/// struct, which keeps the build quick.
fn argument_types(messages: &[(&str, BTreeSet<&str>)]) -> String {
    let struct_name = |names: &BTreeSet<&str>| format!("Takes_{}", Vec::from_iter(names.iter().copied()).join("_and_"));
    let mut code = String::from("#[allow(dead_code, non_camel_case_types)]\npub mod argument_types {\n");
    code += "use crate::locale::{Argument, Arguments};\n";
    for names in messages.iter().map(|(_, names)| names).collect::<BTreeSet<_>>() {
        let fields: String = names.iter().map(|name| format!("pub r#{name}: Argument, ")).collect();
        let pairs: String = names.iter().map(|name| format!("({name:?}, self.r#{name}), ")).collect();
        let name = struct_name(names);
        let _ = writeln!(code, "pub struct {name} {{ {fields}}}");
        let _ = writeln!(code, "impl {name} {{ pub fn into_list(self) -> Arguments {{ vec![{pairs}] }} }}");
    }
    for (message, names) in messages {
        let _ = writeln!(code, "pub type {message} = {};", struct_name(names));
    }
    code + "}\n"
}

fn messages() -> String {
    let entries = entries("locales");
    let (mut rows, mut arguments) = (Vec::new(), Vec::new());
    for (name, value) in &entries {
        rows.push((name.clone(), translations(name, value)));
        arguments.push((name.as_str(), placeholders_of(name, &[value])));
    }
    enum_with_table("Msg", "Translations", &rows) + &argument_types(&arguments)
}

fn codes() -> String {
    let entries = entries("locales/errors");
    let (mut rows, mut arguments) = (Vec::new(), Vec::new());
    for (name, value) in &entries {
        let part = |key: &str| value.get(key).unwrap_or_else(|| panic!("{name} lacks `{key}`"));
        let optional = |key: &str| value.get(key).and_then(Value::as_str);
        let row = format!(
            "Entry {{ code: Code::{name}, id: {:?}, message: {}, hint: {}, about: {}, language: {:?}, \
             input: {:?}, wrong: {:?}, right: {:?} }}",
            string(name, value, "code"),
            translations(name, part("message")),
            translations(name, part("hint")),
            translations(name, part("about")),
            optional("language").unwrap_or("ty"),
            optional("input").unwrap_or(""),
            string(name, value, "wrong"),
            string(name, value, "right"),
        );
        rows.push((name.clone(), row));
        arguments.push((name.as_str(), placeholders_of(name, &[part("message"), part("hint")])));
    }
    enum_with_table("Code", "Entry", &rows) + &argument_types(&arguments)
}
