//! Every program in the docs runs, and prints what the docs say; the English and Spanish references stay in step.

use regex::Regex;

use crate::lang::{LANGUAGES, Language};
use crate::locale::Locale;
use crate::testing::{analyse, project_path, rendered, run};

const REFERENCES: [&str; 4] = ["typesty", "tokke", "eulang", "beta"];

/// The paths of a reference, in English and in Spanish.
fn translations(name: &str) -> [String; 2] {
    [format!("docs/{name}.md"), format!("docs/es/{name}.md")]
}

fn reference_of(language: &Language) -> [String; 2] {
    translations(&if language.id == "tw" { "typesty".to_owned() } else { language.name.to_lowercase() })
}

fn read(page: &str) -> String {
    std::fs::read_to_string(project_path(page)).unwrap()
}

fn fence() -> Regex {
    Regex::new(r"(?ms)^```(\w*)\n(.*?)^```$").unwrap()
}

/// The fenced blocks of a page: the word after the fence, and the text.
fn blocks(page: &str) -> Vec<(String, String)> {
    fence().captures_iter(&read(page)).map(|block| (block[1].to_owned(), block[2].to_owned())).collect()
}

/// A program is followed by an `input` block if it reads, and then by its `output`. Gives how many blocks that covered.
fn check_programs(page: &str) -> usize {
    let (blocks, mut covered) = (blocks(page), 0);
    for (index, (language, program)) in
        blocks.iter().enumerate().filter(|(_, (word, _))| Language::from_id(word).is_some())
    {
        let companions: Vec<_> =
            blocks[index + 1..].iter().take_while(|(word, _)| word == "input" || word == "output").collect();
        let companion = |name: &str| companions.iter().find(|(word, _)| word == name).map(|(_, text)| text.as_str());
        let analysis = analyse(language, program);
        assert_eq!(rendered(&analysis, Locale::English), "", "{page}");
        assert_eq!(
            run(&analysis, companion("input").unwrap_or("")),
            (companion("output").expect(program).to_owned(), None),
            "{page}"
        );
        covered += 1 + companions.len();
    }
    covered
}

/// What a translation must keep, in order: each heading's level, each table's rows, and each code block's kind.
fn outline(page: &str) -> Vec<String> {
    let text = fence().replace_all(&read(page), "```$1").into_owned();
    let part = Regex::new(r"(?m)^#+ |^```\w*|(^\|.*\n)+").unwrap();
    let describe = |part: &str| {
        if part.starts_with('|') { format!("{} rows", part.lines().count()) } else { part.to_owned() }
    };
    part.find_iter(&text).map(|part| describe(part.as_str())).collect()
}

/// The words that a page has in inline code, which is where the editor's manual looks for the word under the cursor.
fn words_in_inline_code(page: &str) -> Vec<String> {
    let prose = fence().replace_all(&read(page), "").into_owned();
    let spans = prose.split('`').skip(1).step_by(2);
    spans.flat_map(|span| span.split(|letter: char| !letter.is_alphanumeric())).map(str::to_owned).collect()
}

#[test]
fn every_block_of_the_reference_pages_is_checked() {
    for page in REFERENCES.into_iter().flat_map(translations) {
        assert_eq!(check_programs(&page), blocks(&page).len(), "{page}");
    }
    assert!(check_programs("docs/es/inicio-rapido.md") > 0);
}

#[test]
fn the_spanish_references_are_in_step_with_the_english() {
    for [english, spanish] in REFERENCES.map(translations) {
        let expected = outline(&english);
        for kind in ["## ", " rows", "```output"] {
            assert!(expected.iter().any(|part| part.ends_with(kind)), "{english}: {kind}");
        }
        assert_eq!(outline(&spanish), expected, "{spanish}");
    }
}

#[test]
fn every_keyword_and_built_in_stands_in_inline_code() {
    for language in LANGUAGES.iter() {
        let builtins = language.rules.conventions().builtins.iter().map(|builtin| builtin.name());
        let wanted: Vec<&str> = language.keywords().chain(builtins).collect();
        for page in reference_of(language) {
            let words = words_in_inline_code(&page);
            let missing: Vec<_> = wanted.iter().filter(|&wanted| !words.iter().any(|word| word == wanted)).collect();
            assert!(missing.is_empty(), "{page}: {missing:?}");
        }
    }
}

#[test]
fn every_built_in_function_is_documented_and_tested() {
    let programs = crate::testing::programs_in("tests/programs");
    for language in LANGUAGES.iter().filter(|language| language.id != "tw") {
        let pages = reference_of(language).map(|page| read(&page));
        for call in language.rules.conventions().builtins.iter().map(|builtin| format!("{}(", builtin.name())) {
            assert!(pages.iter().all(|page| page.contains(&call)), "{call}");
            assert!(
                programs.iter().any(|program| program.language == language && program.source.text.contains(&call)),
                "{call}"
            );
        }
    }
}
