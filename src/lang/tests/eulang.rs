//! What Eulang refuses and what stops it. `tests/programs/` holds what it runs.

use super::assert_codes;
use crate::testing::output_of;

#[test]
fn run_time_errors() {
    assert_codes(
        "eulang",
        &[
            ("let int n = -2147483648; print(n / -1);", "Overflow"),
            ("let int n = 46341; print(n ** 2);", "Overflow"),
            ("print(floor(3000000000.0));", "ValueDoesNotFit"),
            ("print([1, 2][-3]);", "IndexOutOfRange"),
            ("print(\"añ\"[2]);", "IndexOutOfRange"),
            ("let list[int] l; pop(l, 0);", "IndexOutOfRange"),
            ("let list[int] l; insert(l, 1, 0);", "IndexOutOfRange"),
            ("let list[int] l = [1]; let int[2] a = l;", "LengthMismatch"),
            ("let int n = 1; let int[n] a; a = [1, 2];", "LengthMismatch"),
            ("proc f(int n, int[n] a) { } f(2, [1]);", "LengthMismatch"),
            ("print(stoint(\"-1\"));", "UnreadableText"),
            ("print(stoint(\"2147483648\"));", "UnreadableText"),
            ("print(stofloat(\"1.2.3\"));", "UnreadableText"),
        ],
    );
}

#[test]
fn misused_memory_is_always_a_clear_error() {
    let types = "struct s { let int n; let int[1] a; } union u { let int n; let s whole; } let s ~ p = new s; let u v; let list[int] l = [1, 2];";
    for (misuse, code) in [
        ("let s ~ q; print(&q.n);", "NullUsed"),
        ("let int ~ q; &q = 1;", "NullUsed"),
        ("let s ~ q; vengeance q;", "NullUsed"),
        ("vengeance p; &p.n = 1;", "FreedUsed"),
        ("vengeance p; let s copy = &p;", "FreedUsed"),
        ("vengeance p; for (i in [1...50000]) { let s ~ q = new s; } print(&p.n);", "FreedUsed"),
        ("vengeance p; vengeance p;", "FreedTwice"),
        ("proc f(int ^ n) { vengeance p; n = 1; } f(&p.a[0]);", "FreedUsed"),
        ("print(v.n);", "InactiveField"),
        ("v.n = 1; print(v.whole.n);", "InactiveField"),
        ("proc f(int ^ n) { v.whole.n = 2; n = 1; } v.n = 1; f(v.n);", "StaleReference"),
        ("proc f(int ^ n) { v.n = 2; n = 1; } v.whole.n = 1; f(v.whole.n);", "FreedUsed"),
        ("proc f(int ^ n) { pop(l, 0); push(l, 3); print(n); } f(l[0]);", "StaleReference"),
        ("proc f(int ^ n) { l = []; n = 1; } f(l[1]);", "StaleReference"),
        ("proc f(int ^ n) { for (i in [1...999]) push(l, i); n = 1; } f(l[1]);", ""),
    ] {
        assert_codes("eulang", &[(&format!("{types} {misuse}"), code)]);
    }
}

#[test]
fn a_million_linked_nodes_are_collected_and_freed_without_recursion() {
    let program = "struct node { let node ~ next; } let node ~ head;\n\
                   for (i in [1...1000000]) { let node ~ added = new node; &added.next = head; head = added; }\n\
                   let int freed; while (freed < 10) { let node ~ old = head; head = &head.next; vengeance old; freed++; }\n\
                   head = null; for (i in [1...300]) { let int[100000] garbage; } print(freed);";
    assert_eq!(output_of("eulang", program), "10\n");
}

#[test]
fn mutual_tail_calls_pass_the_limit_of_nested_calls() {
    let program = "func even(int n)::bool { if (n == 0) return true; return odd(n - 1); }\n\
                   func odd(int n)::bool { if (n == 0) return false; return even(n - 1); } print(even(1500001));";
    assert_eq!(output_of("eulang", program), "false\n");
}

#[test]
fn refusals_and_slips() {
    assert_codes(
        "eulang",
        &[
            ("let int n = 2147483648;", "LiteralOutOfRange"),
            ("let int[3] a = [1, 2];", "TypeMismatch"),
            ("let int[] a = [1]; a = a + a;", "TypeMismatch"),
            ("let list[int[2]] l;", "BadElementType"),
            ("let int[1] a; push(a, 1);", "BadArgument"),
            ("print('a' < 'b');", "BadOperands"),
            ("proc f(float ^ x) { } let int n; f(n);", "TypeMismatch"),
            ("proc f(char ^ x) { } f(\"a\"[0]);", "NotAReference"),
            ("proc f(char ^ x) { } let str s = \"ab\"; f(s[0...1][0]);", "NotAReference"),
            ("proc f(int ^ x) { } let str s = \"a\"; f(s[0]);", "TypeMismatch"),
            ("struct a { let b[2] x; } struct b { let a y; }", "RecursiveType"),
            ("struct a { let int x; let str x; }", "Redeclared"),
            ("*proc never();", "UnknownFunction"),
            ("print(2 ^ 3);", "MisspeltOperator"),
            ("print(lena([1..3]));", "MisspeltOperator"),
            ("proc f(int & n) { n++; }", "MisspeltOperator"),
            ("let n = 1; print(n);", "ForeignHabit"),
            ("func f() { return 1; }\nprint(f());", "Expected"),
            ("for (let int i = 0; i < 3; i++) {\n    print(i);\n}", "ForeignHabit"),
            ("let int n; n += 1;", "NoCompoundAssignment"),
        ],
    );
}

#[test]
fn a_union_changes_its_field_only_after_the_indexes_and_the_value_are_read() {
    let types = "struct P { let int x; let int y; } union U { let P p; let int i; let int[2] a; let P[1] ps; } let U u; u.i = 1;";
    let text = "u.p.x = u.i; print(u.p.x); u.a[u.p.x] = u.p.x + 4; print(atostr(u.a)); u.p.y = 9; u.ps[0] = u.p; print(u.ps[0].y);";
    assert_eq!(output_of("eulang", &format!("{types}{text}")), "1\n[0,5]\n9\n");
    assert_codes("eulang", &[(&format!("{types} u.p.x = u.p.y;"), "InactiveField")]);
}

#[test]
fn a_list_is_read_before_a_later_operand_changes_it() {
    let text = "let list[int] l = [1, 2, 3]; print(find(l, pop(l, 0))); print(ltostr(l[0...pop(l, 0)]));
                l = l + [4]; l = l + [pop(l, 0)]; print(ltostr(l));";
    assert_eq!(output_of("eulang", text), "0\n[2,3]\n[3,4,3]\n");
}

#[test]
fn accented_texts_can_be_read_at_many_places_by_turns() {
    let letters: Vec<char> = "añb€c😀".chars().cycle().take(300).collect();
    let text = format!(
        "let str s = \"{}\"; for (i in [0...299]) print(\"\" + s[i] + s[-1 - i] + s[i * 37 % 300]);",
        String::from_iter(&letters)
    );
    let line = |i: usize| String::from_iter([letters[i], letters[299 - i], letters[i * 37 % 300], '\n']);
    assert_eq!(output_of("eulang", &text), (0..300).map(line).collect::<String>());
}

#[test]
fn a_list_works_at_both_ends_whatever_it_holds() {
    let text = "let list[int] n; let list[bool] b; let list[str] s;
                for (i in [1...3000]) {
                    insert(n, 0, i); push(n, -i); insert(b, 0, i % 3 == 0); insert(s, lenl(s) / 4, itostr(i));
                    if (i > 2) { pop(n, 1); pop(n, -2); pop(b, 0); pop(s, 0); }
                }
                let list[int] copy = n; pop(n, 0); n = n + copy;
                print(ltostr(n) + ltostr(b) + ltostr(s));";
    assert_eq!(output_of("eulang", text), "[1,-1,-3000,3000,1,-1,-3000][false,false][2,1]\n");
}

#[test]
fn a_character_by_reference_is_a_position_of_whatever_the_string_holds() {
    let start = "proc f(char ^ c) { s = next; print(c); c = '!'; } let str s = \"abc\";";
    assert_eq!(
        output_of("eulang", &format!("{start} let str next = \"wxyz\"; f(s[-1]); print(s + next);")),
        "y\nwx!zwxyz\n"
    );
    for (rest, code) in [
        ("let str next = \"ab\"; f(s[2]);", "StaleReference"),
        ("let str next; f(s[3]);", "IndexOutOfRange"),
        ("let str next; let list[str] l = [s]; proc g(char ^ c) { pop(l, 0); c = 'x'; } g(l[0][0]);", "StaleReference"),
        (
            "let str next; let str ~ p = new str; &p = s; proc g(char ^ c) { vengeance p; c = 'x'; } g(&p[0]);",
            "FreedUsed",
        ),
    ] {
        assert_codes("eulang", &[(&format!("{start} {rest}"), code)]);
    }
}

#[test]
fn rounding_leaves_an_int_as_it_is() {
    let text =
        "let int n = 2147483647; print(round(n)); print(floor(-123456789)); print(ceil(n - 2)); print(round(2.5));";
    assert_eq!(output_of("eulang", text), "2147483647\n-123456789\n2147483645\n3\n");
    assert_codes("eulang", &[("let int n; proc f(int ^ x) { } f(round(n));", "NotAReference")]);
}

#[test]
fn a_float_overflows_to_infinity_which_fits_no_int() {
    let analysis = crate::testing::analyse("eulang", "let float f = 10.0 ** 38; print(f * -f); print(round(f * f));");
    let (output, error) = crate::testing::run(&analysis, "");
    assert_eq!(output, "-Infinity\n");
    assert!(error.unwrap().message(crate::locale::Locale::English).contains("`int`"));
}
