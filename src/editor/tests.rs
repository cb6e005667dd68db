use proptest::prelude::*;

use super::*;
use crate::lang::Language;
use crate::testing::{examples, seeded};

/// `|` is the cursor, and `^` the other end of the selection.
fn viewed(marked: &str) -> Viewed {
    let mut viewed = Viewed::new(Document::new(&marked.replace(['|', '^'], ""), Language::default()));
    let cursor = marked.replace('^', "").find('|').unwrap();
    viewed.edit().select(Selection { anchor: marked.replace('|', "").find('^').unwrap_or(cursor), cursor });
    viewed
}

fn marked(viewed: &Viewed) -> String {
    let mut text = viewed.document.text().to_string();
    text.insert(viewed.view.cursor(), '|');
    text
}

fn type_keys(viewed: &mut Viewed, keys: &str) {
    for key in keys.chars() {
        match key {
            '\n' => viewed.edit().new_line(),
            '\t' => viewed.edit().indent(),
            '\x08' => viewed.edit().delete(Motion::Left),
            _ => viewed.edit().type_character(key),
        }
    }
}

fn after(start: &str, action: impl FnOnce(&mut Viewed)) -> String {
    let mut viewed = viewed(start);
    action(&mut viewed);
    marked(&viewed)
}

fn parse(viewed: &mut Viewed) {
    let parsed = viewed.document.start_parse().run();
    viewed.document.finish_parse(parsed);
}

#[test]
fn typing_an_example_key_by_key_gives_that_example() {
    for example in examples() {
        let text = &example.source.text;
        let unindented: String = text.lines().map(|line| line.trim_start().to_owned() + "\n").collect();
        let narrower = text.replace("    ", "  ");
        let tabbed = text.replace("\n    ", "\n\t").replace("\t    ", "\t\t").replace("\t    ", "\t\t");
        for (keys, wanted) in [(text, text), (&unindented, text), (&narrower, &narrower), (&tabbed, text)] {
            let mut viewed = Viewed::new(Document::new("", example.language));
            type_keys(&mut viewed, keys);
            assert_eq!(viewed.document.text().to_string(), *wanted, "{}", example.source.name);
        }
    }
}

#[test]
fn closers_are_inserted_in_code_only() {
    for (start, keys, wanted) in [
        ("|", "f(", "f(|)"),
        ("|", "f(\"", "f(\"|\")"),
        ("|", "f(\x08", "f|"),
        ("|x", "(", "(|x"),
        ("|", "// it's :(", "// it's :(|"),
        ("|", "/* a\n( ' */", "/* a\n( ' */|"),
        ("|", "f(\"(\\\"'\", '\"', ')');", "f(\"(\\\"'\", '\"', ')');|"),
        ("|", "if (a) {\n", "if (a) {\n    |\n}"),
        ("|", "if (a) { // why\nb;\n}", "if (a) { // why\n    b;\n}|"),
        ("if (a) |\n    b;\n}", "{", "if (a) {|\n    b;\n}"),
        ("\tif (a) {\n\t\tb;|", "\n}", "\tif (a) {\n\t\tb;\n\t}|"),
        ("a {|}\r\n", "\n", "a {\r\n    |\r\n}\r\n"),
        ("        |a", "\x08", "    |a"),
    ] {
        assert_eq!(after(start, |viewed| type_keys(viewed, keys)), wanted, "{keys}");
    }
}

#[test]
fn a_template_is_indented_in_place_and_tab_goes_through_it_until_the_cursor_leaves() {
    let filled = |keys: &str, leaves: bool| {
        after("{\r\n    sw|\r\n}", |viewed| {
            viewed.edit().insert_template(7, "f(${1:a}, ${2:b}) {\n\t$0\n}");
            if leaves {
                viewed.edit().move_cursor(Motion::LineEnd, false);
            }
            type_keys(viewed, keys);
        })
    };
    assert_eq!(filled("g(1)\t\tx;", false), "{\r\n    f(g(1), b) {\r\n        x;|\r\n    }\r\n}");
    assert!(filled("\t", true).starts_with("{\r\n    f(a, b) {   |"));
}

#[test]
fn line_commands() {
    assert_eq!(after("^a\n\nb\n|c", |viewed| viewed.edit().indent()), "    a\n\n    b\n|c");
    assert_eq!(after("ab|c", |viewed| viewed.edit().indent()), "ab  |c");
    assert_eq!(after("^      a\n\tb\n c|", |viewed| viewed.edit().outdent()), "  a\nb\nc|");
    assert_eq!(after("  ^a\n\n    b|", |viewed| viewed.edit().toggle_comment()), "  // a\n\n  //   b|");
    assert_eq!(after("  ^// a\n  //b|", |viewed| viewed.edit().toggle_comment()), "  a\n  b|");
    assert_eq!(after("a\r\nb|c", |viewed| viewed.edit().duplicate_lines()), "a\r\nbc\r\nb|c");
    assert_eq!(after("aa\nb|b", |viewed| viewed.edit().delete_lines()), "a|a");
    assert_eq!(after("a\nb|c", |viewed| viewed.edit().move_lines(true)), "b|c\na");
    assert_eq!(after("^a\nb|\nccc", |viewed| viewed.edit().move_lines(false)), "ccc\na\nb|");
}

#[test]
fn the_cursor_moves_by_graphemes_words_and_screen_columns() {
    let moved = |start, motions: &[Motion]| {
        after(start, |viewed| motions.iter().for_each(|&motion| viewed.edit().move_cursor(motion, false)))
    };
    assert_eq!(moved("|n\u{303}👩‍🔬\r\nb", &[Motion::Right; 3]), "n\u{303}👩‍🔬\r\n|b");
    assert_eq!(moved("|año_1 += f(x)", &[Motion::WordRight; 2]), "año_1 +=| f(x)");
    assert_eq!(moved("  one two|", &[Motion::WordLeft]), "  one |two");
    assert_eq!(moved("  one|", &[Motion::LineStart]), "  |one");
    assert_eq!(moved("abcd|e\nx\n日本語\n\ty", &[Motion::Down(1); 2]), "abcde\nx\n日本|語\n\ty");
    assert_eq!(moved("abcd|e\n\ty", &[Motion::Down(1)]), "abcde\n\t|y");
    assert_eq!(viewed("\ta\u{301}日🙂\x1b|").document.column_of(12), 10);
}

#[test]
fn columns_on_a_long_line_stay_right_as_it_is_edited() {
    let mut viewed = viewed(&format!("{}{}|", "a".repeat(5000), "日n\u{303}".repeat(3000)));
    assert_eq!(viewed.document.column_of(viewed.view.cursor()), 14_000);
    assert_eq!(viewed.document.offset_at(0, 5000 + 3 * 2000), 5000 + 6 * 2000);
    viewed.edit().select(Selection::at(0));
    viewed.edit().paste("\t");
    assert_eq!(viewed.document.column_of(viewed.document.text().len_bytes()), 14_004);
}

#[test]
fn undo_goes_by_words_and_clears_the_unsaved_mark() {
    let mut viewed = viewed("|");
    type_keys(&mut viewed, "int total\x08\x08");
    viewed.edit().paste("x\ry");
    let mut texts = Vec::new();
    while viewed.document.is_modified() {
        texts.push(viewed.document.text().to_string());
        assert!(viewed.edit().undo());
    }
    assert_eq!(texts, ["int totx\ny", "int tot", "int total", "int "]);
}

#[test]
fn breakpoints_stay_with_their_lines() {
    let mut viewed = viewed("a;\n|  b;\nc;\n");
    viewed.document.toggle_breakpoint(1);
    viewed.edit().new_line();
    assert_eq!(viewed.document.breakpoint_lines(), [2]);
    viewed.edit().move_lines(false);
    viewed.edit().toggle_comment();
    assert_eq!(viewed.document.breakpoint_lines(), [3]);
    viewed.edit().delete_lines();
    assert_eq!(viewed.document.breakpoint_lines(), [0; 0]);
    for line in [3, 3, 2, 1] {
        viewed.edit().undo();
        assert_eq!(viewed.document.breakpoint_lines(), [line]);
    }
    viewed.edit().redo();
    viewed.edit().redo();
    assert_eq!(viewed.document.breakpoint_lines(), [3]);
}

#[test]
fn an_edit_that_was_undone_moves_no_position() {
    let mut viewed = viewed("a;\n|b;\nc;\n");
    let start = viewed.document.version();
    viewed.edit().delete_lines();
    assert_eq!(viewed.document.follow_range(start, 3..5), Some(3..3));
    for _ in 0..2 {
        viewed.edit().undo();
        assert_eq!(
            (viewed.document.follow_range(start, 3..5), viewed.document.is_edited_since(start)),
            (Some(3..5), false)
        );
        viewed.edit().redo();
        assert!(viewed.document.is_edited_since(start));
    }
}

#[test]
fn replacing_takes_groups_only_from_a_regular_expression() {
    let replaced = |pattern: &str, is_regex, matches_case, template| {
        after("|a.b Año año", |viewed| {
            let query = Query { pattern: pattern.to_owned(), is_regex, matches_case };
            let search = Search::new(&query, viewed.document.text().to_string()).unwrap();
            viewed.edit().replace_matches(&search, template);
        })
    };
    assert_eq!(replaced(".", false, false, "$1"), "|a$1b Año año");
    assert_eq!(replaced("AÑO", false, false, "x"), "|a.b x x");
    assert_eq!(replaced("(a)(ño)", true, true, "$2$1"), "|a.b Año ñoa");
}

#[test]
fn brackets_match_through_the_tree_and_not_inside_strings() {
    let mut viewed = viewed("print(l[[0]], \")\")|;");
    parse(&mut viewed);
    assert_eq!(viewed.document.matching_brackets(viewed.view.cursor()), Some([17, 5]));
    viewed.edit().select(Selection::at(7));
    assert_eq!(viewed.document.matching_brackets(viewed.view.cursor()), Some([7, 11]));
    viewed.edit().select(Selection::at(16));
    assert_eq!(viewed.document.matching_brackets(viewed.view.cursor()), None);
}

fn act(viewed: &mut Viewed, (kind, anchor, cursor, text): &(u8, usize, usize, String)) {
    let length = viewed.document.text().len_bytes() + 1;
    match kind {
        0 => viewed.edit().select(Selection { anchor: anchor % length, cursor: cursor % length }),
        1 => viewed.edit().select(Selection::at(cursor % length)),
        2 | 3 => type_keys(viewed, text),
        4 => viewed.edit().paste(text),
        5 => viewed.edit().delete([Motion::Left, Motion::Right, Motion::WordLeft, Motion::WordRight][anchor % 4]),
        6 => viewed.edit().move_lines(anchor % 2 == 0),
        7 => {
            let text = text.clone() + &viewed.document.text().to_string().replace('a', "ñ");
            viewed.edit().set_text(&text);
        }
        8 => drop(if anchor % 2 == 0 { viewed.edit().undo() } else { viewed.edit().redo() }),
        9 => viewed.edit().move_cursor(
            [Motion::Up(1), Motion::Down(2), Motion::Right, Motion::LineStart][anchor % 4],
            cursor % 2 == 0,
        ),
        _ => [
            Editing::indent,
            Editing::outdent,
            Editing::toggle_comment,
            Editing::duplicate_lines,
            Editing::delete_lines,
        ][anchor % 5](&mut viewed.edit()),
    }
}

fn actions() -> impl Strategy<Value = Vec<(u8, usize, usize, String)>> {
    prop::collection::vec((0..12_u8, any::<usize>(), any::<usize>(), "[a ñ\u{303}日(){}\"'/*:;\n\x08]{0,6}"), 0..25)
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn any_edits_then_full_undo_restore_the_text(start in "([a-c ñ\t{}]{0,8}(\n|\r\n|\r)){0,5}a?", actions in actions()) {
        let mut viewed = Viewed::new(Document::new(&start, Language::default()));
        actions.iter().for_each(|action| act(&mut viewed, action));
        let (edited, undone) = (viewed.document.text().to_string(), std::iter::from_fn(|| viewed.edit().undo().then_some(())).count());
        prop_assert_eq!(viewed.document.text().to_string(), start);
        prop_assert!(!viewed.document.is_modified());
        (0..undone).for_each(|_| _ = viewed.edit().redo());
        prop_assert_eq!(viewed.document.text().to_string(), edited);
    }
}

#[test]
fn the_incremental_tree_of_a_valid_program_equals_a_fresh_parse() {
    fn nodes(viewed: &Viewed) -> Vec<(u16, std::ops::Range<usize>)> {
        let mut pending = vec![viewed.document.tree().unwrap().root_node()];
        std::iter::from_fn(|| pending.pop().inspect(|node| pending.extend(node.children(&mut node.walk()))))
            .map(|node| (node.kind_id(), node.byte_range()))
            .collect()
    }
    let examples = examples();
    proptest!(seeded(48), |(example in 0..examples.len(), actions in actions())| {
        let example = &examples[example];
        let [mut edited, mut fresh] = [(); 2].map(|()| Viewed::new(Document::new(&example.source.text, example.language)));
        parse(&mut fresh);
        for pair in actions.chunks(2) {
            // Some edits land while a parse is under way.
            let job = edited.document.start_parse();
            pair.iter().for_each(|action| act(&mut edited, action));
            edited.document.finish_parse(job.run());
        }
        while edited.edit().undo() {
            parse(&mut edited);
        }
        parse(&mut edited);
        prop_assert_eq!(nodes(&edited), nodes(&fresh));
    });
}
