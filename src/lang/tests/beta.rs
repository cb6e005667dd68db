//! What Beta refuses and what stops it. `tests/programs/` holds what it runs.

use super::assert_codes;

#[test]
fn errors_and_slips() {
    for (body, wanted) in [
        ("console(1 / \"\")", "DivisionByZero"),
        ("console(9223372036854775807 + true)", "Overflow"),
        ("console(\"ab\" * 9223372036854775807)", "OutOfMemory"),
        ("num n", "Expected"),
        ("num n = 1\nn = 2", "MisspeltOperator MisspeltOperator"),
        ("num n: 1\nn++\nn += 2", "NoCompoundAssignment NoCompoundAssignment"),
        ("console(1 && 2) // both", "MisspeltOperator MisspeltOperator"),
        ("int n: 1\nprint(n)", "UnknownType UnknownFunction"),
        ("num my_name: 1", "BadName"),
        ("num n: console(1)", "NoValue"),
        ("loop (i in range(1, 2, 3)) { }", "WrongArgumentCount"),
        ("func f (num a, num b: 1) { }\nf()", "WrongArgumentCount"),
        ("func f (num a) { func g () { console(a) } }", "UnknownVariable"),
        ("if (1) { func f () { } }\nf()", "UnknownFunction"),
        ("~ never closed", "UnclosedComment"),
    ] {
        assert_codes("beta", &[(&format!("#start\n{body}\n#end"), wanted)]);
    }
    assert_codes("beta", &[("console(1)\n#end", "MissingFrame"), ("#start #end console(1)", "Expected")]);
}
