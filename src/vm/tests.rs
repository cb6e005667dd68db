//! The machine as a whole: stepping, optimising and collecting must never change what a program does.

use std::sync::atomic::AtomicBool;

use proptest::prelude::*;

use super::instruction::Instruction;
use super::{Event, Limits, Machine, Step};
use crate::diagnostic::Code;
use crate::lang::{Analysis, LANGUAGES};
use crate::locale::Locale;
use crate::testing::{analyse, examples, generator, input_of, programs_in, rendered, seeded};

/// Runs to the end, and gives the output and the error. At each pause it looks at everything, as the debugger would.
fn finish(mut machine: Machine, input: &str, step: Step) -> (String, Option<(Code, String)>, usize) {
    let (mut lines, mut pauses) = (input.lines(), 0);
    machine.set_step(if step == Step::Continue { step } else { Step::Into });
    let failure = loop {
        match machine.run(&AtomicBool::new(false)) {
            Event::Paused => {
                let observation = machine.observation();
                assert_ne!(machine.next_statement().is_some(), observation.is_some());
                if let Some(value) = observation.and_then(|observation| observation.value) {
                    assert!(!machine.preview(value, 20, Locale::English).is_empty());
                }
                for binding in (0..machine.depth()).flat_map(|frame| machine.locals(frame)).chain(machine.globals()) {
                    assert!(!machine.preview(binding.value, 20, Locale::English).is_empty());
                }
                pauses += 1;
                machine.set_step(step);
            }
            Event::Input => machine.provide_line(lines.next().map(str::to_owned)),
            Event::Output | Event::Interrupted => {}
            Event::Finished { .. } => break None,
            Event::Failed(error) => break Some((error.code, error.message(Locale::English))),
        }
    };
    (String::from_utf8(std::mem::take(machine.output())).unwrap(), failure, pauses)
}

fn machine(analysis: &Analysis, build: fn(std::sync::Arc<crate::ir::Program>, Limits) -> Machine) -> Machine {
    build(
        analysis.program(false).unwrap_or_else(|| panic!("{}", rendered(analysis, Locale::English))),
        Limits::default(),
    )
}

#[test]
fn stepping_through_each_program_or_not_optimising_it_prints_what_running_it_prints() {
    for analysis in examples().into_iter().chain(programs_in("tests/programs")) {
        let input = input_of(&analysis);
        let (wanted, ..) = finish(machine(&analysis, Machine::new), &input, Step::Continue);
        for (build, step) in [
            (Machine::new as fn(_, _) -> _, Step::Into),
            (Machine::new, Step::Over),
            (Machine::unoptimised, Step::Into),
            (Machine::observed, Step::Part),
        ] {
            let (output, failure, pauses) = finish(machine(&analysis, build), &input, step);
            assert_eq!((output.as_str(), failure), (wanted.as_str(), None), "{}", analysis.source.name);
            assert!(pauses > 0);
        }
    }
}

#[test]
fn a_loop_pauses_at_its_header_once_for_each_test() {
    let analysis = analyse(
        "ty",
        "for (int i = 0; i < 2; i++) {\n  i = i;\n}\nint n;\nwhile (n < 1) {\n  n++;\n}\ndo {\n  n--;\n} while (n > 0);",
    );
    let mut machine = machine(&analysis, Machine::new);
    let next_line = || {
        machine.set_step(Step::Into);
        matches!(machine.run(&AtomicBool::new(false)), Event::Paused)
            .then(|| analysis.source.line_of(machine.next_statement().unwrap().start))
    };
    assert_eq!(std::iter::from_fn(next_line).collect::<Vec<_>>(), [1, 2, 1, 2, 1, 4, 5, 6, 5, 9, 10]);
}

#[test]
fn what_is_unreachable_does_not_count_against_the_limit_and_what_is_reachable_survives() {
    let program = "list<string> kept = new list<string>;\n\
                   for (int i = 0; i < 300; i++) {\n\
                       kept.add(\"ñ\" + i);\n\
                       string grown = kept[[i]];\n\
                       for (int j = 0; j < 14; j++) { grown = grown + grown; }\n\
                   }\n\
                   print(kept[[0]] + kept[[299]] + length(kept[[150]] + \"é\"));";
    let limits = Limits { memory_bytes: 2 << 20, ..Limits::default() };
    let (output, failure, _) =
        finish(Machine::new(analyse("ty", program).program(false).unwrap(), limits), "", Step::Continue);
    assert_eq!((output.as_str(), failure), ("ñ0ñ2995\n", None));
}

#[test]
fn a_value_that_only_a_spent_temporary_holds_is_collected() {
    // Each vector takes 1.2 MB, so two do not fit.
    let program = "print(1 + (2 + (3 + length(new int[150000]))));\nprint(length(new int[150000]));";
    let limits = Limits { memory_bytes: 2 << 20, ..Limits::default() };
    let (output, failure, _) =
        finish(Machine::new(analyse("ty", program).program(false).unwrap(), limits), "", Step::Continue);
    assert_eq!((output.as_str(), failure), ("150006\n150000\n", None));
}

proptest! {
    #![proptest_config(seeded(150))]
    #[test]
    fn generated_programs_do_the_same_with_optimisations_on_and_off(seed in any::<u64>()) {
        for language in LANGUAGES {
            let is_hazardous = seed % 4 == 0;
            let text = if is_hazardous { generator::hazardous_program(language.id, &[], seed) } else { generator::program(language.id, seed) };
            let analysis = analyse(language.id, &text);
            let [optimised, plain, observed] = [Machine::new, Machine::unoptimised, Machine::observed].map(|build| finish(machine(&analysis, build), "", Step::Continue));
            prop_assert!(!optimised.0.is_empty() || optimised.1.is_some());
            prop_assert_eq!(&optimised, &observed, "{}", &analysis.source.text);
            prop_assert_eq!(optimised, plain, "{}", &analysis.source.text);
        }
    }
}

#[test]
fn a_list_is_extended_in_place_unless_the_new_items_can_change_it() {
    for (statement, wanted, in_place) in [
        ("l = l + [count(), count()];", "[1,2,1,2]", true),
        ("l = l + l;", "[1,2,1,2]", true),
        ("b.items = b.items + l; l = b.items;", "[1,2]", true),
        ("l = l + [spoil()];", "[1,2,0]", false),
        ("l = l + [l[0]++];", "[1,2,1]", false),
    ] {
        let text = format!(
            "struct box {{ let list[int] items; }} let box b; let list[int] l = [1, 2]; let int n;
             func count()::int {{ n++; return n; }} func spoil()::int {{ l[0] = 9; return 0; }}
             {statement} print(ltostr(l));"
        );
        let machine = machine(&analyse("eulang", &text), Machine::new);
        let extends =
            machine.bytecode.library_calls.iter().any(|call| call.routine == super::library::Routine::ExtendList);
        assert_eq!((finish(machine, "", Step::Continue).0.trim(), extends), (wanted, in_place), "{statement}");
    }
}

#[test]
fn passing_a_string_stops_its_growth_in_place_only_if_the_callee_could_notice() {
    for (body, wanted, shares) in [
        ("char[] own = \"\"; own = own + p[0]; print(own)", "aab. ab..", 0),
        ("kept = p", "ab. ab..ab", 1),
        ("p = p + \"!\"; print(p)", "ab!ab. ab..", 1),
        ("s = s + one(); print(p)", "abab. ab..", 1),
        ("grow(); print(p)", "abab. ab..", 1),
    ] {
        let text = format!(
            "char[] s = \"ab\"\nchar[] kept = \"\"\ndef int one() {{ return 1 }}\ndef void grow() {{ s = s + 1 }}
             def char f(char[] p) {{ {body}; return '.' }}
             def void main() {{ s = s + f(s); print(s + \" \"); s += '.'; print(s + kept) }}"
        );
        let machine = machine(&analyse("tokke", &text), Machine::new);
        let share = super::library::Routine::Intrinsic(crate::ir::Intrinsic::Share);
        let found = machine.bytecode.library_calls.iter().filter(|call| call.routine == share).count();
        assert_eq!((finish(machine, "", Step::Continue).0.as_str(), found), (wanted, shares), "{body}");
    }
}

#[test]
fn a_reference_into_a_list_takes_an_object_only_if_the_list_may_shrink_meanwhile() {
    for (body, argument, is_stale) in
        [("push(l, 3);", "0", false), ("take();", "0", true), ("l = [7];", "0", true), ("", "pop(l, 1)", true)]
    {
        let text = format!(
            "let list[int] l = [1, 2]; proc take() {{ pop(l, -1); }} proc f(int ^ n, int m) {{ {body} n++; }} f(l[0], {argument});"
        );
        let machine = machine(&analyse("eulang", &text), Machine::new);
        let is_noting =
            |instruction: &Instruction| matches!(instruction, Instruction::ElementReference { is_list: true, .. });
        assert_eq!(machine.thread.code().iter().any(is_noting), is_stale, "{text}");
        let failure = finish(machine, "", Step::Continue).1;
        assert_eq!(failure.map(|(code, _)| code), is_stale.then_some(Code::StaleReference), "{text}");
    }
}
