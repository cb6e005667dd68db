use std::sync::mpsc::{self, Receiver};

use super::*;
use crate::lang::Language;
use crate::runner::Variables;
use crate::source::Source;

/// A session whose progress is taken on the test's own thread.
pub struct Followed {
    pub session: Session,
    progress: Receiver<Progress>,
}

impl Followed {
    pub fn start(language: &str, text: &str, step: Step, breakpoints: &[&str]) -> Followed {
        let language = Language::from_id(language).unwrap();
        let job = Job { source: Source::new("test", text), language, keep_going: false, case: None, step };
        let offsets = breakpoints
            .iter()
            .map(|statement| Breakpoint { offset: text.find(statement).unwrap() as u32, condition: None })
            .collect();
        let (sender, progress) = mpsc::channel();
        let mut followed =
            Followed { session: Session::start(job, offsets, move |news| _ = sender.send(news)), progress };
        followed.wait();
        followed
    }

    pub fn wait(&mut self) -> Option<News> {
        let mut last = None;
        while self.session.state() == State::Running {
            last = self.session.accept(self.progress.recv().unwrap(), Locale::English);
        }
        last
    }

    /// The statement that the step leads to.
    pub fn step(&mut self, step: Step) -> String {
        self.session.resume(step);
        self.wait();
        let standstill = self.session.standstill(Locale::English).unwrap();
        standstill.source.slice(standstill.place(0).unwrap()).to_owned()
    }

    pub fn output(&self) -> String {
        String::from_utf8(self.session.take_output().0).unwrap()
    }
}

const TWICE: &str = "int twice(int n) {\n    return n * 2;\n}\nint a = 1;\na = twice(a);\na = twice(a);\nprint(a);\n";

#[test]
fn steps_go_into_out_of_and_over_calls() {
    let mut run = Followed::start("ty", TWICE, Step::Into, &[]);
    assert!(run.session.is_being_debugged());
    let places = [Step::Over, Step::Into, Step::Out, Step::Over].map(|step| run.step(step));
    assert_eq!(places, ["a = twice(a)", "return n * 2", "a = twice(a)", "print(a)"]);
    run.session.resume(Step::Continue);
    let Some(News::Finished { globals, .. }) = run.wait() else { panic!("it did not finish") };
    assert_eq!((run.output().as_str(), globals.into_values().collect()), ("4\n", vec!["4".to_owned()]));
}

#[test]
fn a_breakpoint_shows_the_frames_and_what_has_just_changed() {
    let mut run = Followed::start("ty", TWICE, Step::Continue, &["return"]);
    let mut variables = Variables::default();
    variables.begin_pause(run.session.standstill(Locale::English).unwrap());
    run.step(Step::Continue);
    let standstill = run.session.standstill(Locale::English).unwrap();
    variables.begin_pause(standstill);
    assert_eq!([0, 1].map(|frame| standstill.frame_label(frame)), ["twice(n = 2)", "(top level)"]);
    let changed = variables.rows().iter().filter(|row| row.has_changed);
    assert_eq!(changed.map(|row| format!("{}={}", row.label, row.value)).collect::<Vec<_>>(), ["n=2", "a=2"]);
}

#[test]
fn a_question_waits_for_its_answer_and_a_failure_can_be_looked_at_until_it_is_stopped() {
    let mut run = Followed::start("eulang", "let int n = input(\"n? \")::int;\nprint(1 / n);", Step::Continue, &[]);
    run.session.resume(Step::Continue);
    assert_eq!((run.session.state(), run.output().as_str()), (State::Asking, "n? "));
    run.session.answer(Some("0"));
    assert!(matches!(run.wait(), Some(News::Failed { .. })) && run.session.standstill(Locale::English).is_some());
    run.session.stop();
    assert!(run.session.standstill(Locale::English).is_none());
}

#[test]
fn an_endless_loop_pauses_and_a_program_with_errors_never_starts() {
    let mut run = Followed::start("ty", "int n; while (true) { n = 1; }", Step::Into, &[]);
    run.session.resume(Step::Continue);
    run.session.pause();
    assert!(matches!(run.wait(), Some(News::Paused)));
    assert_eq!(Followed::start("ty", "print(nope);", Step::Into, &[]).session.state(), State::Ended);
}

#[test]
fn a_plain_run_steps_into_an_expression_and_back_from_its_end() {
    let mut run = Followed::start("ty", TWICE, Step::Continue, &["return"]);
    run.session.resume(Step::Part);
    run.wait();
    assert!(run.session.standstill(Locale::English).unwrap().machine.observation().is_some());
    assert_eq!(run.step(Step::Continue), "return n * 2");
    run.session.resume(Step::Continue);
    assert!(matches!(run.wait(), Some(News::Finished { .. })) && run.output() == "4\n");
    run.session.go_back(Destination::Statement);
    assert!(matches!(run.wait(), Some(News::WentBack(arrival)) if arrival.console.0.is_empty()));
    run.session.stop();
    assert!(!run.session.can_go_back());
}
