//! Real programs with their white space scrambled. `check_formatting` holds the tokens, the comments and the tree
//! the same, and a second pass idle.

use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::ide::format;
use crate::lang::Analysis;
use crate::testing::exercise::check_formatting;
use crate::testing::{analyse, examples, programs_in, seeded};

static PROGRAMS: LazyLock<Vec<(&str, String)>> = LazyLock::new(|| {
    let programs = examples().into_iter().chain(programs_in("tests/programs"));
    programs.map(|program| (program.language.id, program.source.text.to_string())).collect()
});

const BLANKS: [&str; 5] = [" ", "   ", "\t", "\u{A0}", " \u{3000}"];

fn program(index: Index) -> Analysis {
    let (language, text) = index.get(&PROGRAMS);
    analyse(language, text)
}

/// Rewrites what stands before each token, given that and one of the choices.
fn scrambled(analysis: &Analysis, choices: &[usize], rewrite: impl Fn(&str, usize) -> String) -> Analysis {
    let (mut text, mut copied) = (String::new(), 0);
    for (token, &choice) in analysis.tokens.iter().zip(choices.iter().cycle()) {
        text += &rewrite(&analysis.source.text[copied..token.span.range().start], choice);
        text += analysis.source.slice(token.span);
        copied = token.span.range().end;
    }
    analyse(analysis.language.id, &(text + &analysis.source.text[copied..]))
}

fn choices() -> impl Strategy<Value = Vec<usize>> {
    vec(0..1000_usize, 30..60)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_spacing_gives_the_same_result(index: Index, choices in choices()) {
        let original = program(index);
        let respaced = scrambled(&original, &choices, |gap, choice| {
            let blank = BLANKS[choice % BLANKS.len()];
            if gap.trim().is_empty() { gap.replace(' ', "").replace('\n', &format!("{blank}\n")) + blank } else { gap.to_owned() }
        });
        prop_assert_eq!(check_formatting(&respaced), check_formatting(&original));
    }

    #[test]
    fn comments_and_line_breaks_can_stand_anywhere(index: Index, choices in choices()) {
        let original = program(index);
        let (line, id) = (original.language.line_comment, original.language.id);
        let (open, close) = if id == "beta" { ("~", "~") } else { ("/*", "*/") };
        let changed = scrambled(&original, &choices, |gap, choice| {
            let may_break = gap.contains('\n') || !matches!(id, "tokke" | "beta");
            let added = match choice % 16 {
                0 | 1 => format!(" {open} a {close}"),
                2 if may_break => format!(" {line} b \n"),
                3 if may_break => format!("\n  {open} c\n   d {close}"),
                4 if may_break => format!("\r\n\n\n{line} e\r"),
                5 if may_break => "\n".to_owned(),
                _ => String::new(),
            };
            if choice < 500 { added + gap } else { gap.to_owned() + &added }
        });
        prop_assert!(format(&changed, "\t").is_whole, "{}", changed.source.text);
        check_formatting(&changed);
    }

    /// Lines are joined and split at random, which may change the program or break it.
    #[test]
    fn whatever_the_lines_mean_is_kept(index: Index, choices in choices()) {
        check_formatting(&scrambled(&program(index), &choices, |gap, choice| match choice {
            0..10 => "\n".to_owned(),
            10..200 if !gap.is_empty() => " ".to_owned(),
            _ => gap.to_owned(),
        }));
    }

    #[test]
    fn broken_code_keeps_all_but_its_margins(index: Index, choices in choices()) {
        const JUNK: [&str; 10] = ["{", "}", "(", "]", "\"", "¿", "\n ` ", " else ", " case ", "/*"];
        let add_junk = |gap: &str, choice: usize| format!("{gap}{}", JUNK.get(choice / 4).unwrap_or(&""));
        let broken = scrambled(&program(index), &choices, add_junk);
        let formatted = check_formatting(&broken);
        if !format(&broken, "\t").is_whole {
            prop_assert!(formatted.lines().map(str::trim_start).eq(broken.source.text.lines().map(str::trim_start)));
        }
    }
}
