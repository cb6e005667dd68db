//! Finds the modules in the sources, and the paths that each one names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

/// The text of each file, by its path within `src`.
pub type Sources = BTreeMap<String, String>;

/// What the product's own code holds, without what is only compiled for tests.
#[derive(Default)]
pub struct Code {
    /// Each module, as a path from `crate`.
    pub modules: Vec<Vec<String>>,
    pub mentions: Vec<Mention>,
    pub files_naming_app: BTreeSet<String>,
}

/// A path that some code names, in a `use` or anywhere else. Both start at `crate`, or `path` at another crate.
pub struct Mention {
    file: String,
    pub module: Vec<String>,
    pub path: Vec<String>,
}

impl Mention {
    pub fn is_within_any(&self, prefixes: &[&str]) -> bool {
        let path = self.path.join("::") + "::";
        prefixes.iter().any(|prefix| path.starts_with(&format!("{prefix}::")))
    }

    pub fn breaking(&self, rule: &str) -> String {
        format!("{} names {}: {rule}", self.file, self.path.join("::"))
    }
}

/// Words and punctuation, without comments and literals.
fn tokens(text: &str) -> Vec<&str> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let comment = r"//[^\n]*|/\*.*?\*/";
        let literal = r###"b?r##".*?"##|b?r#".*?"#|b?r"[^"]*"|"(?:\\.|[^"\\])*"|'(?:\\.[^']*|[^'\\])'"###;
        Regex::new(&format!(r"(?s){comment}|{literal}|(\w+|::|\S)")).unwrap()
    });
    TOKEN.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str())).collect()
}

fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// How many tokens the item, field or statement at the start takes.
fn item_length(tokens: &[&str]) -> usize {
    let (mut depth, mut ends_at_comma) = (0, true);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            "fn" | "impl" | "struct" | "enum" | "trait" | "type" | "const" | "static" => ends_at_comma = false,
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => return index,
            "}" if depth == 1 => return index + 1,
            ")" | "]" | "}" => depth -= 1,
            ";" if depth == 0 => return index + 1,
            "," if depth == 0 && ends_at_comma => return index + 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Takes one path from the start of `rest`, and gives all that it stands for: `a::{b, c}` is `a::b` and `a::c`.
fn take_paths<'a>(rest: &mut &[&'a str], mut prefix: Vec<&'a str>) -> Vec<Vec<&'a str>> {
    loop {
        match **rest {
            ["{", ..] => {
                let mut paths = Vec::new();
                while rest.split_off_first().is_some_and(|&separator| separator != "}") {
                    if rest[0] != "}" {
                        paths.extend(take_paths(rest, prefix.clone()));
                    }
                }
                return paths;
            }
            [word, "::", ..] => {
                prefix.push(word);
                *rest = &rest[2..];
            }
            [word, ..] if is_word(word) || word == "*" => {
                prefix.push(word);
                *rest = &rest[if rest.get(1) == Some(&"as") { 3 } else { 1 }..];
                return vec![prefix];
            }
            _ => return vec![prefix],
        }
    }
}

fn resolve(module: &[String], written: &[&str]) -> Vec<String> {
    let mut path = if matches!(written[0], "self" | "super") { module.to_vec() } else { Vec::new() };
    for &segment in written {
        match segment {
            "self" => {}
            "super" => path.truncate(path.len() - 1),
            _ => path.push(segment.to_owned()),
        }
    }
    path
}

impl Code {
    pub fn read(sources: &Sources) -> Code {
        let mut code = Code::default();
        code.read_module(sources, "lib.rs", &["crate".to_owned()], &tokens(&sources["lib.rs"]));
        code
    }

    fn read_module(&mut self, sources: &Sources, file: &str, module: &[String], mut rest: &[&str]) {
        self.modules.push(module.to_vec());
        loop {
            let before = rest;
            match *rest {
                [] => return,
                ["#", "[", "cfg", "(", "test", ")", ..]
                | ["#", "[", "cfg", "(", "any", "(", "test", ",", "fuzzing", ")", ..] => {
                    rest = &rest[item_length(rest)..];
                    continue;
                }
                ["mod", name, opening, ..] => {
                    let (child, length) = ([module, &[name.to_owned()]].concat(), item_length(rest));
                    if opening == "{" {
                        self.read_module(sources, file, &child, &rest[3..length]);
                    } else {
                        let stem = child[1..].join("/");
                        let candidates = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
                        let (file, text) = candidates.iter().find_map(|file| sources.get_key_value(file)).expect(&stem);
                        self.read_module(sources, file, &child, &tokens(text));
                    }
                    rest = &rest[length..];
                    continue;
                }
                [first, second, ..] if first == "use" || (is_word(first) && second == "::") => {
                    rest = rest.strip_prefix(&["use"]).unwrap_or(rest);
                    for written in take_paths(&mut rest, Vec::new()).iter().filter(|written| !written.is_empty()) {
                        let path = resolve(module, written);
                        self.mentions.push(Mention { file: file.to_owned(), module: module.to_vec(), path });
                    }
                }
                _ => rest = &rest[1..],
            }
            if before[..before.len() - rest.len()].contains(&"App") {
                self.files_naming_app.insert(file.to_owned());
            }
        }
    }
}

pub fn product() -> Code {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut sources, mut pending) = (Sources::new(), vec![root.clone()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            sources.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
    Code::read(&sources)
}

pub fn sample(files: &[(&str, &str)]) -> Code {
    Code::read(&files.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect())
}
