//! Eulang's arrays: their sizes, and the structs they start with.

use super::assert_codes;
use crate::testing::output_of;

/// Each program must run when `k` is 2, and stop when it is 3.
#[test]
fn a_wrong_size_is_caught_at_any_depth() {
    for program in [
        "let int[n][n] m = [row, odd];",
        "let int[2][2] m = [row, odd];",
        "let int[n][2] m = [odd, row];",
        "let int[k][2] given; let int[2][2] m = given;",
        "let int[k][2][2] given; let int[n][n][n] cube = given;",
        "let int[2][k][2] given; let int[2][2][2] cube = given;",
        "let int[n][n] m; m = [row, odd];",
        "let int[2][1] a; let int[k][1] b; print(lena(a + b));",
        "let int[2] ~ p = new int[k];",
        "let int[n] ~ p = new int[k];",
        "let int[2] ~ p; p = new int[k];",
        "let int[n] ~ p; n = 9; p = null; p = new int[k];",
        "let int[n] ~ p; proc f() { p = new int[k]; } f();",
        "proc f(int size) { let int[size] ~ p; size = 9; for (i in [1...2]) p = new int[k]; } f(2);",
        "let int[n] ~ p = new int[n]; &p = odd;",
        "let int[n][2] ~ p = new int[k][2];",
        "let int[n] ~ [2] ps; ps[1] = new int[k];",
        "let int[n] ~ [2] ps; let int[] ~ q = new int[k]; ps = [null, q];",
        "let int[n] ~ ~ pp = new int[n] ~; &pp = new int[k];",
        "let int[] ~ ~ given = new int[] ~; &given = new int[k]; let int[2] ~ ~ pp = given;",
        "struct s { let int[n][n] m = [row, odd]; } let s v;",
        "struct s { let int[n] ~ p; } let s[2] v; v[1].p = new int[k];",
        "union u { let int[n] a; let int i; } let u v; v.a = odd;",
        "union u { let int[n] a; let int i; } let u v; v.a = row; v.i = 1; v.a = odd;",
        "union u { let int[n] a; let int i; } let u v; v.a = row; n = 9; v.a = odd;",
        "union u { let int[n][n] m; } let u v; v.m[1] = odd;",
        "union u { let int[2][2] m; } let u ~ v = new u; &v.m = [row, odd];",
        "union u { let int[n] ~ p; } let u v; v.p = new int[k];",
        "union u { let int[n] a; } union w { let u inner; } let w v; v.inner.a = odd;",
        "proc f(int[n][n] m) { } f([row, odd]);",
        "proc f(int[2][2] ^ m) { } let int[k][2] m; f(m);",
        "proc f(int size, int[size][] ^ m) { } let int[2][5] m; f(2, m); f(2, m); f(k, m);",
        "proc f(int[size][] m, int size) { } f([row, odd], 2);",
        "proc f(int[n] ~ p) { } f(new int[k]);",
        "proc f(int size, int[size] ~ ^ p) { p = new int[k]; } let int[] ~ q; f(2, q);",
        "proc f(int[2] ~ [] ^ ps) { } let int[] ~ [1] ps = [new int[2]]; f(ps); ps[0] = new int[k]; f(ps);",
    ] {
        let with = |size: u32| format!("let int n = 2; let int k = {size}; let int[n] row; let int[k] odd; {program}");
        assert_codes("eulang", &[(&with(2), ""), (&with(3), "LengthMismatch")]);
    }
}

#[test]
fn a_size_left_open_takes_any_and_a_computed_one_is_checked_like_other_expressions() {
    let text =
        "let int[][] rows = [[1], [2, 3]]; let int[] ~ p = new int[1]; p = new int[2]; print(atostr(rows + [&p]));";
    assert_eq!(output_of("eulang", text), "[[1],[2,3],[0,0]]\n");
    assert_codes(
        "eulang",
        &[
            ("let int[nope] ~ p;", "UnknownVariable"),
            ("let int[1.5][1] m = [[1]];", "TypeMismatch"),
            ("struct s { let int[nope] a; } let s v;", "UnknownVariable"),
            ("union u { let int[nope] a; } let u v; v.a = [1];", "UnknownVariable"),
        ],
    );
}

#[test]
fn each_struct_that_is_made_runs_its_initial_values_once() {
    let start = "let int made; func next()::int { made++; return made; } let int n = 2;
                 struct item { let int id = next(); } struct box { let item[2] pair; let item last; }
                 union either { let item[n] items; let int other; }";
    for (program, wanted) in [
        ("let item[3] a; print(a[1].id);", "2 3"),
        ("let item[0] a; print(lena(a));", "0 0"),
        ("let item[n][3] a; print(a[2][0].id);", "5 6"),
        ("let box[n] a; print(a[1].pair[1].id);", "5 6"),
        ("let item[n] ~ p = new item[n]; print(&p[1].id);", "2 2"),
        ("let either e; e.items[0].id = 9; print(e.items[1].id);", "2 2"),
        ("let item[2] a; let either e; e.items = a; let item[2] b = a; print(b[1].id);", "2 2"),
        ("proc f() { let item[2] a; print(a[1].id); } f();", "2 2"),
        ("let item[next() + 1][next()] a; print(a[1][1].id);", "6 6"),
    ] {
        let output = output_of("eulang", &format!("{start} {program} print(made);"));
        assert_eq!(output.trim().replace('\n', " "), wanted, "{program}");
    }
    let pointers =
        "struct s { let int ~ p = new int; } let s[2][2] m; &(m[0][0].p) = 1; print(&(m[0][1].p) + &(m[1][0].p));";
    assert_eq!(output_of("eulang", pointers), "0\n");
    assert_codes("eulang", &[(&format!("{start} let item[-n] a;"), "NegativeSize")]);
}
