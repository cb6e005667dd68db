use proptest::prelude::*;

use super::*;
use crate::lang::{Analysis, LANGUAGES};
use crate::locale::Locale;
use crate::testing::{analyse, examples, generator, input_of, programs_in, rendered, seeded};
use crate::vm::Step;

#[derive(Default)]
struct Patient {
    interrupt: AtomicBool,
    breakpoints: Vec<u32>,
    gives_up_after: Option<u64>,
}

impl Pilot for Patient {
    fn interrupt(&self) -> &AtomicBool {
        &self.interrupt
    }

    fn may_go_on(&mut self, replayed: u64) -> bool {
        self.gives_up_after.is_none_or(|limit| replayed < limit)
    }

    fn breakpoints(&self) -> Vec<u32> {
        self.breakpoints.clone()
    }

    fn is_hit(&mut self, _: &mut Machine) -> bool {
        true
    }
}

/// A run that starts plain, with checkpoints that come often and are soon thinned.
struct Walk<'a> {
    analysis: &'a Analysis,
    history: History,
    machine: Box<Machine>,
    /// Each is given once at most.
    lines: std::vec::IntoIter<String>,
    console: Vec<u8>,
}

impl Walk<'_> {
    fn new<'a>(analysis: &'a Analysis, input: &str) -> Walk<'a> {
        let mut history =
            History::new(analysis.program(false).unwrap_or_else(|| panic!("{}", rendered(analysis, Locale::English))));
        let policy = Policy { most: 6, spacing: std::time::Duration::ZERO, statements: 7, ..Policy::default() };
        history.checkpoints = Checkpoints::new(policy);
        let lines = input.lines().map(str::to_owned).collect::<Vec<_>>().into_iter();
        Walk { analysis, machine: history.start_plain(), history, lines, console: Vec::new() }
    }

    /// Says whether it paused.
    fn forward(&mut self, step: Step) -> bool {
        self.machine.set_breakpoints(&[]);
        self.machine.set_step(step);
        loop {
            let event = self.history.run(&mut self.machine, &AtomicBool::new(false));
            self.console.append(self.machine.output());
            match event {
                Event::Input => {
                    let line = self.lines.next();
                    self.console.extend(echo(&line).bytes());
                    self.history.answer(&mut self.machine, line);
                }
                Event::Output | Event::Interrupted => {}
                event => return matches!(event, Event::Paused),
            }
        }
    }

    fn back(&mut self, destination: Destination, breakpoints: &[&str]) -> bool {
        let breakpoints = breakpoints.iter().map(|text| self.offset(text)).collect();
        let mut pilot = Patient { breakpoints, ..Patient::default() };
        let (machine, was_found) = self.history.travel(Some(self.machine.clone()), &destination, &mut pilot).unwrap();
        (self.machine, self.console) = (machine, self.history.console().0);
        was_found
    }

    fn offset(&self, text: &str) -> u32 {
        self.analysis.source.text.find(text).unwrap() as u32
    }

    fn statement(&self) -> &str {
        self.analysis.source.slice(self.machine.next_statement().unwrap())
    }

    fn variables(&self, frame: usize) -> String {
        let named = self.machine.locals(frame).into_iter().chain(self.machine.globals());
        let show = |named: crate::vm::NamedValue| {
            let value = self.machine.preview(named.value, 200, Locale::English);
            format!("{}={value} ", self.analysis.source.slice(named.name))
        };
        named.map(show).collect()
    }

    /// Everything that a person could see.
    fn view(&self) -> String {
        let frames: Vec<_> =
            (0..self.machine.depth()).map(|frame| (self.machine.function_name(frame), self.variables(frame))).collect();
        format!("{:?} {frames:?} {}", self.machine.next_statement(), String::from_utf8_lossy(&self.console))
    }
}

/// Steps forward at most `n` times, then `k` times back, and then on to the end.
fn go_forward_and_back(analysis: &Analysis, input: &str, n: usize, k: usize) {
    let (mut walk, mut views) = (Walk::new(analysis, input), Vec::new());
    while views.len() < n && walk.forward(Step::Into) {
        views.push(walk.view());
    }
    if views.len() == n {
        views.pop();
    }
    for wanted in views.iter().rev().take(k) {
        assert!(walk.back(Destination::Statement, &[]));
        assert_eq!(&walk.view(), wanted, "{}", analysis.source.text);
    }
    let mut straight = Walk::new(analysis, input);
    assert!(!walk.forward(Step::Continue) && !straight.forward(Step::Continue));
    assert_eq!(walk.console, straight.console, "{}", analysis.source.text);
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn n_steps_forward_and_k_back_are_n_minus_k_forward(seed in any::<u64>(), n in 2..300_usize, k in 1..40_usize) {
        for language in LANGUAGES {
            go_forward_and_back(&analyse(language.id, &generator::program(language.id, seed)), "", n, k);
        }
    }
}

#[test]
fn each_example_goes_back_and_has_its_answers_again() {
    for analysis in examples().into_iter().chain(programs_in("tests/programs")) {
        for n in [9, 150] {
            go_forward_and_back(&analysis, &input_of(&analysis), n, 12);
        }
    }
}

#[test]
fn a_plain_run_is_carried_over_from_each_of_its_pauses() {
    let text = "int n; int down(int k) { if (k == 0) { return 0; } int r = down(k - 1); n++; return r; }
        while (true) { n++; if (true) { do { n = n + 1000; } while (n < 3000); } for (n = n; n < 3004; n++) { down(2); }
        while (true) { n++; if (n % 3 == 0) { break; } }
        if (n > 9010) { break; } }";
    let analysis = analyse("ty", text);
    for steps in 1.. {
        let mut walk = Walk::new(&analysis, "");
        if !(0..steps).all(|_| walk.forward(Step::Into)) {
            return assert!(steps > 30);
        }
        let wanted = walk.view();
        assert!(walk.back(Destination::Here, &[]));
        assert_eq!(walk.view(), wanted, "{steps}");
    }
}

#[test]
fn a_pause_is_told_from_earlier_ones_that_differ_only_in_the_heap_the_output_or_the_input() {
    for body in ["insert(l, 0, 1);", "print(\"a\");", "s = input(\"\")::str;"] {
        let analysis = analyse("eulang", &format!("let list[int] l; let str s; while (true) {{ {body} }}"));
        let mut walk = Walk::new(&analysis, &"\n".repeat(20));
        assert!((0..20).all(|_| walk.forward(Step::Into)));
        let wanted = walk.view();
        assert!(walk.back(Destination::Here, &[]));
        assert_eq!(walk.view(), wanted, "{body}");
    }
}

#[test]
fn from_inside_an_expression_it_goes_to_the_start_of_the_statement() {
    let analysis = analyse("ty", "int a = 1; int b = a + a * 2;");
    let mut walk = Walk::new(&analysis, "");
    assert!(walk.forward(Step::Into) && walk.forward(Step::Into) && walk.back(Destination::Here, &[]));
    assert!(walk.forward(Step::Part) && walk.machine.observation().is_some());
    assert!(walk.back(Destination::Statement, &[]) && walk.statement().contains("b = a"));
    assert!(walk.back(Destination::Statement, &[]) && !walk.back(Destination::Statement, &[]));
    assert!(walk.statement().contains("a = 1"));
}

#[test]
fn breakpoints_are_met_again_latest_first() {
    let analysis = analyse("ty", "int n; for (int i = 0; i < 200; i++) { if (i % 90 == 0) { n = n + i; } }");
    let mut walk = Walk::new(&analysis, "");
    walk.forward(Step::Continue);
    for wanted in ["i=180 n=90 ", "i=90 n=0 ", "i=0 n=0 "] {
        assert!(walk.back(Destination::Breakpoint, &["n = n + i"]));
        assert_eq!(walk.variables(0), wanted);
    }
    assert!(!walk.back(Destination::Breakpoint, &["n = n + i"]) && walk.machine.statements() == 1);
}

/// The statement that a value at the program's failure came from, and the variables there.
fn origin(language: &str, text: &str, (height, name): (usize, &str), labels: &[&str]) -> (String, String) {
    let analysis = analyse(language, text);
    let mut walk = Walk::new(&analysis, "");
    walk.forward(Step::Continue);
    let labels = labels.iter().map(|&label| label.to_owned()).collect();
    assert!(walk.back(Destination::Origin { height, name: walk.offset(name), labels }, &[]));
    (walk.statement().to_owned(), walk.variables(0))
}

#[test]
fn a_variable_comes_from_the_statement_that_stored_it_and_a_parameter_from_its_call() {
    let text = "int g; int zero; int x; int f(int n) { g = n; return n + 1; }
        int bad(int p) { int own = 4; for (int i = 0; i < 50; i++) { zero = 0; } return own / zero; }
        x = f(1); x = f(2); bad(f(3));";
    let found =
        [(1, "g;"), (1, "x;"), (1, "zero;"), (2, "p)"), (2, "own =")].map(|name| origin("ty", text, name, &[]).0);
    assert_eq!(found, ["g = n", "x = f(2)", "int zero", "bad(f(3))", "int own = 4"]);
}

#[test]
fn elements_and_fields_are_followed_through_other_names() {
    let text = "struct node { let int value; let node ~ next; } let int[5000] big; let int zero;
        let node ~ p = new node; let node ~ q = new node; &p.next = q; &q.value = 7; &p.value = 8;
        for (i in [0...299]) { big[i * 10] = i; } for (j in [0...98]) { zero = 0; }
        print(1 / zero);";
    assert_eq!(origin("eulang", text, (1, "p ="), &["next", "value"]).0, "&q.value = 7");
    assert_eq!(origin("eulang", text, (1, "p ="), &[]).0, "&p.value = 8");
    for (labels, wanted) in [(&["[1230]"][..], "i=123 "), (&[], "i=299 ")] {
        let (statement, variables) = origin("eulang", text, (1, "big;"), labels);
        assert!(statement == "big[i * 10] = i" && variables.starts_with(wanted), "{statement} {variables}");
    }
}

#[test]
fn an_element_is_not_mistaken_for_that_of_an_earlier_object_in_its_slot() {
    let text = "for (int i = 0; i < 40; i++) { int[] v = new int[100000]; print(1 / (39 - i)); }";
    let (statement, variables) = origin("ty", text, (1, "v ="), &["[5]"]);
    assert!(statement.contains("new int") && variables.starts_with("i=39 "), "{statement} {variables}");
}

#[test]
fn checkpoints_keep_to_their_budget_and_thin_out_with_age() {
    let analysis = analyse("ty", "int[] v = new int[1000]; for (int i = 0; i < 5000; i++) { v[i % 1000] = i; }");
    let mut walk = Walk::new(&analysis, "");
    walk.history.checkpoints.policy = Policy { most: 256, budget_bytes: 300_000, ..walk.history.checkpoints.policy };
    walk.forward(Step::Continue);
    walk.back(Destination::Statement, &[]);
    let (times, now) = (walk.history.checkpoints.times(), walk.machine.statements());
    assert!((200_000..=300_000).contains(&walk.history.checkpoints.bytes()));
    assert!(now - times[times.len() - 1] < 7 && times[0] < now * 3 / 4 && times[1] - times[0] > 500, "{times:?}");
}

#[test]
fn a_replay_can_be_given_up() {
    let analysis = analyse("ty", "for (int i = 0; i < 5000; i++) { i = i; }");
    let mut walk = Walk::new(&analysis, "");
    walk.forward(Step::Continue);
    let mut pilot = Patient { gives_up_after: Some(100), ..Patient::default() };
    assert!(walk.history.travel(None, &Destination::Statement, &mut pilot).is_none());
}

#[test]
fn a_pause_after_hot_code_and_many_collections_is_found_again() {
    let program = "int size(int n) { return length(\"n\" + n); } int total = 0;\n\
                   for (int i = 0; i < 130000; i++) { total = total + size(i); if (i == 120000) { print(total); } }";
    let analysis = analyse("ty", program);
    let mut walk = Walk::new(&analysis, "");
    walk.history.checkpoints = Checkpoints::new(Policy::default());
    assert!(matches!(walk.history.run(&mut walk.machine, &AtomicBool::new(false)), Event::Output));
    assert_eq!(walk.machine.compiled_units() > 0, cfg!(native));
    walk.console.append(walk.machine.output());
    assert!(walk.forward(Step::Into));
    let wanted = walk.view();
    assert!(walk.forward(Step::Into) && walk.back(Destination::Statement, &[]));
    assert!(walk.view() == wanted && wanted.contains("i=120000"), "{wanted}");
}
