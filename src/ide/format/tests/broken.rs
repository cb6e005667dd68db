//! Code with lexical or syntax errors is only re-indented.

use super::assert_formats;
use crate::ide::format;
use crate::testing::exercise::check_formatting;
use crate::testing::{analyse, examples};

#[test]
fn only_margins_change() {
    let rows = [
        ("if(a){\nx=1  \n \n// b\n  }else{\n¿y=2;\n}", "if(a){\n    x=1  \n \n    // b\n}else{\n    ¿y=2;\n}"),
        ("{\nf(1,\n2;\ng();\n}\n", "{\n    f(1,\n        2;\n    g();\n}\n"),
        ("{\nf(\"a);\ng();\n}\n", "{\n    f(\"a);\n    g();\n}\n"),
        ("if (a &&\nb {\nx = 1 +\n2;\n}\n", "if (a &&\n    b {\n    x = 1 +\n        2;\n}\n"),
        ("switch (a) {\ncase 1:\nf()\ndefault:\n}\n", "switch (a) {\n    case 1:\n        f()\n    default:\n}\n"),
        ("  f();\n  /* a\n  g();\n", "f();\n/* a\n  g();\n"),
    ];
    assert_formats("ty", false, &rows);
    assert_formats("eulang", false, &[("if (a)\nf();\nelse\ng();\n h()", "if (a)\n    f();\nelse\n    g();\nh()")]);
    assert_formats("beta", false, &[("#start\n if (a) {\nb = 1\n}\n #end", "#start\nif (a) {\n    b = 1\n}\n#end")]);
}

/// The parser finds a missing brace by the margins, so they must go on telling it.
#[test]
fn a_missing_brace_does_not_shift_the_rest() {
    let rows = [
        ("void f() {\n  if (a) {\n   g();\n  h();\n}\n", "void f() {\n    if (a) {\n        g();\n    h();\n}\n"),
        (
            "void f() {\n if (a)\n  g();\n  h();\n }\n}\n",
            "void f() {\n    if (a)\n        g();\n        h();\n    }\n}\n",
        ),
    ];
    assert_formats("ty", false, &rows);
}

#[test]
fn an_example_with_an_error_gets_its_margins_back() {
    for example in examples() {
        let wanted = format!("{}¿\n", example.source.text);
        let flat: String = wanted.split_inclusive('\n').map(|line| line.trim_start_matches(' ')).collect();
        assert_eq!(check_formatting(&analyse(example.language.id, &flat)), wanted);
    }
}

#[test]
fn margins_stop_growing_past_the_limit_of_nesting() {
    let formatted = format(&analyse("ty", &"{\n".repeat(1000)), "\t");
    assert_eq!(formatted.edits.iter().map(|edit| edit.text.len()).max(), Some(256));
}
