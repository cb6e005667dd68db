//! The tree-sitter grammars: their corpus, their queries, and their agreement with the front ends.

use tree_sitter::{Parser, Query, Tree};

use crate::diagnostic::{Code, Kind};
use crate::lang::{Analysis, LANGUAGES, Language};
use crate::testing::{analyse, examples, programs_in, project_path};

fn parse(language: &Language, text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&language.highlighting.grammar.into()).unwrap();
    parser.parse(text, None).unwrap()
}

fn is_well_formed(analysis: &Analysis) -> bool {
    analysis.errors().all(|error| error.code.kind() == Kind::Semantic)
}

#[test]
fn both_parsers_accept_every_valid_program() {
    let rights = Code::all().map(|code| analyse(code.entry().language, code.entry().right));
    for analysis in examples().into_iter().chain(programs_in("tests/programs")).chain(rights) {
        assert!(is_well_formed(&analysis));
        let tree = parse(analysis.language, &analysis.source.text);
        assert!(!tree.root_node().has_error(), "{}\n{}", analysis.source.text, tree.root_node().to_sexp());
    }
}

#[test]
fn both_parsers_agree_on_which_deletions_leave_a_valid_program() {
    for example in examples() {
        for token in &example.tokens {
            let mut text = example.source.text.clone();
            text.replace_range(token.span.range(), " ");
            if !analyse(example.language.id, &text).has_errors() {
                assert!(!parse(example.language, &text).root_node().has_error(), "{text}");
            }
        }
    }
}

/// The same files that `tree-sitter test` reads, so that they are checked without that tool.
#[test]
fn the_corpus_parses_as_written() {
    let field_name = regex::Regex::new(r"\w+: ").unwrap();
    let heading_rule = regex::Regex::new(r"(?m)^===+\n").unwrap();
    let normal = |tree: &str| field_name.replace_all(tree, "").split_whitespace().collect::<Vec<_>>().join(" ");
    for language in LANGUAGES.iter().filter(|language| language.id != "tw") {
        let corpus =
            std::fs::read_to_string(project_path(&format!("tree-sitter-ty/{}/test/corpus/programs.txt", language.id)))
                .unwrap();
        let sections: Vec<&str> = heading_rule.split(&corpus).skip(1).collect();
        assert!(sections.len() >= 6);
        for case in sections.chunks(2) {
            let (text, wanted) = case[1].split_once("\n---\n").unwrap();
            assert_eq!(normal(&parse(language, text).root_node().to_sexp()), normal(wanted), "{}", case[0]);
            assert!(is_well_formed(&analyse(language.id, text)), "{}", case[0]);
        }
    }
}

#[test]
fn every_keyword_is_highlighted() {
    for language in LANGUAGES {
        let query = Query::new(&language.highlighting.grammar.into(), language.highlighting.query).unwrap();
        assert!(query.capture_names().contains(&"keyword"));
    }
    for example in examples().into_iter().chain(programs_in("tests/programs")) {
        let mut document = crate::editor::Document::new(&example.source.text, example.language);
        let parsed = document.start_parse().run();
        document.finish_parse(parsed);
        for token in example.tokens.iter().filter(|token| token.kind.class() == crate::lang::token::TokenClass::Keyword)
        {
            let is_coloured =
                document.highlights(token.span.range()).iter().any(|(range, _)| *range == token.span.range());
            assert!(is_coloured, "{}", example.source.place(token.span));
        }
    }
}
