//! Functions with many defaults.

use crate::testing::{analyse, output_of};

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<String>>().join(separator)
}

/// A default prints its number when it is evaluated, and the function prints what it got.
#[test]
fn short_and_long_runs_give_the_same_values_in_the_same_order() {
    for length in [3, 12] {
        let run = |name: &str, from: usize| joined(length, ", ", |i| format!("int {name}{i} = note({})", from + i));
        let names = |name: &str| joined(length, ", ", |i| format!("{name}{i}"));
        let start = format!(
            "func note(int n)::int {{ print(n); return n; }}
             func f({}, int needed, {})::int {{ print(atostr([{}, needed, {}])); return needed; }}",
            run("a", 100),
            run("b", 200),
            names("a"),
            names("b")
        );
        for given in 1..=2 * length + 1 {
            let mut arguments = 1..=given;
            let mut values = Vec::new();
            for index in 0..length {
                values.push(if index + 1 < given { arguments.next().unwrap() } else { 100 + index });
            }
            values.push(arguments.next().unwrap());
            values.extend((0..length).map(|index| arguments.next().unwrap_or(200 + index)));
            let shown = |separator| joined(values.len(), separator, |index| values[index].to_string());
            let wanted = format!("{}\n[{}]\n{}\n", shown("\n"), shown(","), values[length]);
            let call = format!("f({})", joined(given, ", ", |i| format!("note({})", i + 1)));
            assert_eq!(output_of("eulang", &format!("{start} print({call});")), wanted);
            let in_tail = format!("{start} func g(int unused)::int {{ return {call}; }} print(g(0));");
            assert_eq!(output_of("eulang", &in_tail), wanted);
        }
    }
}

#[test]
fn the_program_grows_with_the_defaults_plus_the_calls() {
    let name = |i: usize| String::from_iter(format!("{i:03}").bytes().map(|digit| char::from(digit - b'0' + b'P')));
    let parameters = joined(500, ", ", |i| format!("str {}: {i}", name(i)));
    let text =
        format!("#start\nfunc f ({parameters}, num z) {{ console(PPP + TYY + z) }}\n{}#end", "f(7)\n".repeat(500));
    assert!(analyse("beta", &text).program(false).unwrap().expressions.iter().count() < 10_000);
    assert_eq!(output_of("beta", &text), "04997\n".repeat(500));
}
