//! Every program in the docs runs, and prints what the docs say.

use crate::lang::{LANGUAGES, Language};
use crate::locale::Locale;
use crate::testing::{analyse, project_path, rendered, run};

/// The fenced blocks of a page: the word after the fence, and the text.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(project_path(page)).unwrap();
    let fence = regex::Regex::new(r"(?ms)^```(\w*)\n(.*?)^```$").unwrap();
    fence.captures_iter(&text).map(|block| (block[1].to_owned(), block[2].to_owned())).collect()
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

#[test]
fn every_block_of_the_reference_pages_is_checked() {
    for page in ["typesty", "tokke", "eulang", "beta"].map(|name| format!("docs/{name}.md")) {
        assert_eq!(check_programs(&page), blocks(&page).len(), "{page}");
    }
    assert!(check_programs("docs/es/inicio-rapido.md") > 0);
}

#[test]
fn every_built_in_function_is_documented_and_tested() {
    let programs = crate::testing::programs_in("tests/programs");
    for language in LANGUAGES.iter().filter(|language| language.id != "tw") {
        let page = std::fs::read_to_string(project_path(&format!("docs/{}.md", language.name.to_lowercase()))).unwrap();
        for call in language.rules.conventions().builtins.iter().map(|builtin| format!("{}(", builtin.name())) {
            assert!(page.contains(&call), "{call}");
            assert!(
                programs.iter().any(|program| program.language == language && program.source.text.contains(&call)),
                "{call}"
            );
        }
    }
}
