use crate::testing::{analyse, programs_in};

#[test]
fn comments_are_kept_with_their_marks() {
    for (language, text, expected) in [
        ("ty", "// a\r\nprint(/* b\n*/ \"// no\"); //", &[("// a", false), ("/* b\n*/", true), ("//", false)][..]),
        ("beta", "#start #endless\n~ b ~ #end", &[("#endless", false), ("~ b ~", true)]),
        ("eulang", "# slip\n/* open", &[("# slip", false), ("/* open", true)]),
    ] {
        let analysis = analyse(language, text);
        let found = analysis.comments.iter().map(|comment| (analysis.source.slice(comment.span), comment.is_block));
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn tokens_and_comments_hold_all_but_the_white_space() {
    let programs = programs_in("examples");
    assert!(programs.iter().any(|analysis| !analysis.comments.is_empty()));
    for analysis in programs {
        let mut spans: Vec<_> = analysis.tokens.iter().map(|token| token.span).collect();
        spans.extend(analysis.comments.iter().map(|comment| comment.span));
        spans.sort();
        let kept: String = spans.into_iter().flat_map(|span| analysis.source.slice(span).split_whitespace()).collect();
        assert_eq!(kept, analysis.source.text.split_whitespace().collect::<String>());
    }
}
