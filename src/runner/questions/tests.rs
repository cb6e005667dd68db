use crate::locale::Locale;
use crate::runner::{Followed, Variables};
use crate::vm::Step;

fn ask(run: &Followed, frame: usize, expression: &str) -> String {
    match run.session.standstill(Locale::English).unwrap().evaluate(frame, expression) {
        Ok(answer) => answer.output + &answer.value.unwrap_or_default(),
        Err(trouble) => format!("! {}", trouble.message(Locale::English)),
    }
}

const SPOILER: &str = "int count = 0;\nint[] v = {1, 2, 3};\n\
    int spoil() { count = count + 1; v[0] = 99; print(\"spoilt\"); return count; }\n\
    int forever() { while (true) { } return 0; }\n\
    int fact(int n) {\n  string name = \"n\" + n;\n  if (n < 2) {\n    return 1;\n  }\n  return n * fact(n - 1);\n}\n\
    print(fact(3));\nprint(count + v[0]);\n";

#[test]
fn an_expression_sees_the_chosen_frame_and_changes_nothing() {
    let mut run = Followed::start("ty", SPOILER, Step::Continue, &["return 1"]);
    assert_eq!([0, 1, 2].map(|frame| ask(&run, frame, "n * 10 + v[n - 1];")), ["11", "22", "33"]);
    assert_eq!(ask(&run, 1, "name + \" años\""), "\"n2 años\"");
    assert_eq!(ask(&run, 0, "fact(5)"), "120");
    assert_eq!(ask(&run, 0, "v"), "[1, 2, 3]");
    assert_eq!(ask(&run, 0, "print(n)"), "1\n");
    assert_eq!([(); 2].map(|()| ask(&run, 0, "spoil()")), ["spoilt\n1"; 2]);
    run.session.resume(Step::Continue);
    run.wait();
    assert_eq!(run.output(), "6\n1\n");
}

#[test]
fn what_cannot_be_answered_says_why() {
    let run = Followed::start("ty", SPOILER, Step::Continue, &["return 1"]);
    let asked = ["n", "v[7]", "count = 3", "forever()", "1 +", "1 2", "\"open", "", "(((", "nme"];
    let answers = asked.map(|expression| format!("{expression} → {}", ask(&run, 3, expression)));
    insta::assert_snapshot!(answers.join("\n"));
}

#[test]
fn every_language_answers() {
    let cases = [
        (
            "tw",
            "int g = 2;\nvoid f(int a) {\nstring s = \"x\";\nprint(s);\n}\nmain f(4);",
            "print",
            "s + (A * g)",
            "\"x8\"",
        ),
        (
            "tokke",
            "int g = 2\ndef void main() {\nchar[] s = \"ab\"\nprint(s)\n}",
            "print",
            "s + \"zz\" + g",
            "\"abzz2\"",
        ),
        ("eulang", "let int g = 2;\nproc f(int ^ a) {\nprint(a);\n}\nf(g);", "print", "a * 10 + g", "22"),
        ("eulang", "let int g = 2;\nfunc f(int ^ a)::int { a++; return a; }\nprint(g);", "print", "f(g) + g", "6"),
    ];
    for (language, program, stop, expression, wanted) in cases {
        let run = Followed::start(language, program, Step::Continue, &[stop]);
        assert!(run.session.standstill(Locale::English).is_some(), "{:?}", run.session.analysis().unwrap().diagnostics);
        assert_eq!(ask(&run, 0, expression), wanted, "{program}");
    }
}

/// The rows of the variables pane at a breakpoint, with some of them unfolded in turn.
fn pane(language: &str, program: &str, watches: &[&str], unfolded: &[&str]) -> String {
    let run = Followed::start(language, program, Step::Continue, &["print"]);
    let standstill = run.session.standstill(Locale::English);
    let standstill = standstill.unwrap_or_else(|| panic!("{:?}", run.session.analysis().unwrap().diagnostics));
    let mut variables = Variables::watching(watches.iter().map(|&watch| watch.to_owned()));
    variables.begin_pause(standstill);
    for label in unfolded {
        let index = variables.rows().iter().position(|row| row.label == *label && row.fold == Some(false)).unwrap();
        variables.set_fold(standstill, index, true);
    }
    let rows = variables
        .rows()
        .iter()
        .map(|row| format!("{}{} {} {}", "  ".repeat(row.depth), row.label, row.note, row.value));
    rows.map(|row| row.trim_end().to_owned() + "\n").collect()
}

#[test]
fn the_pane_shows_watches_and_what_is_one_and_the_same() {
    let panes = [
        pane(
            "ty",
            "void f(int[] w, int[] other) {\nprint(w[0]);\n}\nvoid g() { int[] a = {1, 2}; int[] b = {1, 2}; f(a, b); }\ng();",
            &["w[1] * 2", "w[5]"],
            &[],
        ),
        pane("ty", "int[] a = {1}; int[] b = a; int[] c = {1};\nprint(1);", &[], &[]),
        pane(
            "eulang",
            "struct node { let int v; let node ~ next; }\nlet node ~ head = new node; let node ~ last = new node;\n\
             &head.v = 1; &last.v = 2; &head.next = last; &last.next = head;\nprint(1);",
            &[],
            &["head", "next"],
        ),
        pane("eulang", "let int g = 2;\nproc f(int ^ a) {\nprint(a);\n}\nf(g);", &[], &[]),
        pane("eulang", "let list[int] g = [1];\nproc f(list[int] copy) {\nprint(copy[0]);\n}\nf(g);", &[], &[]),
    ];
    insta::assert_snapshot!(panes.join("\n"));
}
