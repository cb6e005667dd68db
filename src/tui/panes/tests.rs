//! The panes on their own: keys go in, and a frame and effects come out.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::*;
use crate::editor::{Document, Viewed};
use crate::lang::{Analysis, Language};
use crate::locale::Locale;
use crate::runner::{Followed, State};
use crate::sys::terminal::{Charset, Family};
use crate::tui::colour::Depth;
use crate::tui::effect::{Effect, Effects, RunEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::keymap::Keymap;
use crate::tui::tab::{Tab, TabId};
use crate::tui::theme::Theme;
use crate::tui::widgets::layout::{Inspection, Layout, Pane};
use crate::tui::widgets::{Canvas, Context, Press};
use crate::vm::Step;

struct Stage {
    keymap: Keymap,
    layout: Layout,
    focus: Pane,
}

impl Stage {
    fn new(focus: Pane) -> Stage {
        let layout = Layout::new(Rect::new(0, 0, 80, 24), 0, Inspection::Paused, focus, false);
        Stage { keymap: Keymap::new(&[], Family::Common), layout, focus }
    }

    fn context(&self) -> Context<'_> {
        Context {
            locale: Locale::English,
            keymap: &self.keymap,
            layout: &self.layout,
            focus: self.focus,
            wraps: true,
            clipboard: "",
        }
    }

    /// The rows of an area that are not blank.
    fn rows(&self, area: Rect, draw: impl FnOnce(&mut Canvas)) -> Vec<String> {
        let (mut frame, theme) =
            (Buffer::empty(self.layout.screen), Theme::load("dark", None, Depth::True, &mut Vec::new()));
        draw(&mut Canvas::new(&mut frame, &theme, Locale::English, Charset::Utf8));
        let text = |row: Rect| row.positions().map(|place| frame[place].symbol()).collect::<String>().trim().to_owned();
        area.rows().map(text).filter(|row| !row.is_empty()).collect()
    }
}

fn key(code: KeyCode) -> Input {
    Input::Key(Key::plain(code))
}

fn tab(text: &str) -> Tab {
    Tab::new(TabId(1), Viewed::new(Document::new(text, Language::default())), "a.ty".to_owned())
}

#[test]
fn the_code_pane_scrolls_to_the_cursor_and_a_click_finds_what_is_drawn() {
    let (stage, mut pane, mut effects) = (Stage::new(Pane::Code), CodePane::default(), Effects::default());
    let mut tab = tab(&(1..=50).map(|number| format!("line{number}\n")).collect::<String>());
    pane.handle(&Input::Key(Key { ctrl: true, ..Key::plain(KeyCode::End) }), &mut tab, &mut effects);
    pane.arrange(std::slice::from_mut(&mut tab), 0, stage.context());
    assert_eq!(
        stage.rows(stage.layout.code, |canvas| pane
            .draw(canvas, std::slice::from_ref(&tab), 0, |_| Decorations::default()))[0],
        "43  line43"
    );
    pane.press(Press { position: Position::new(7, 1), clicks: 2, extends: false }, &mut tab, &mut effects);
    assert_eq!(tab.document.text().byte_slice(tab.view.selection().range()), "line43");
    pane.press(Press { position: Position::new(0, 2), clicks: 1, extends: false }, &mut tab, &mut effects);
    assert!(matches!(effects.take()[..], [Effect::Run(RunEffect::ToggleBreakpoint { line: 43 })]));
}

#[test]
fn the_completion_menu_opens_for_a_typed_word_narrows_and_completes() {
    let (mut pane, mut tab, mut effects) = (CodePane::default(), tab("int total; int tope;\n"), Effects::default());
    tab.edit().go_to(2, 1);
    "to".chars().for_each(|typed| pane.handle(&Input::Text(typed), &mut tab, &mut effects));
    tab.analysis =
        Some((tab.document.version(), Arc::new(Analysis::new(tab.document.source("a"), Language::default()))));
    pane.suggest(&tab, Locale::English);
    assert!(!pane.offer_to_menu(&Input::Text('t'), &mut tab));
    pane.handle(&Input::Text('t'), &mut tab, &mut effects);
    assert!(pane.offer_to_menu(&key(KeyCode::Tab), &mut tab));
    assert_eq!(tab.document.text(), "int total; int tope;\ntotal");
}

#[test]
fn the_console_follows_output_until_it_is_scrolled() {
    let (stage, mut pane) = (Stage::new(Pane::Console), ConsolePane::default());
    let shown = |pane: &mut ConsolePane, printed: &str| {
        pane.transcript.print(printed.as_bytes(), None);
        pane.arrange(stage.context());
        stage.rows(stage.layout.console, |canvas| pane.draw(canvas, stage.context(), Some(State::Running), None))[1..]
            .join(" ")
    };
    assert_eq!(shown(&mut pane, "1\n2\n3\n4\n5\n"), "3 4 5");
    pane.scroll(-1);
    assert_eq!(shown(&mut pane, "6\n"), "2 3 4");
    pane.handle(&key(KeyCode::End), stage.context(), &mut Effects::default());
    assert_eq!(shown(&mut pane, "7\n"), "5 6 7");
}

#[test]
fn the_console_keeps_early_answers_for_their_questions_and_refuses_late_ones() {
    let (stage, mut pane, mut effects) = (Stage::new(Pane::Console), ConsolePane::default(), Effects::default());
    pane.ask(stage.context(), &mut effects);
    for input in [Input::Paste("one\r\ntw".to_owned()), Input::Text('o'), key(KeyCode::Enter)] {
        pane.handle(&input, stage.context(), &mut effects);
    }
    pane.ask(stage.context(), &mut effects);
    assert!(pane.stop_answering());
    pane.handle(&key(KeyCode::Enter), stage.context(), &mut effects);
    let said = |effect: Effect| match effect {
        Effect::Run(RunEffect::Answer(line)) => line,
        Effect::RefuseEditing => Some("refused".to_owned()),
        _ => None,
    };
    assert_eq!(effects.take().into_iter().filter_map(said).collect::<Vec<_>>(), ["one", "two", "refused"]);
}

#[test]
fn the_inspector_shows_the_chosen_frame_and_unfolds_its_values() {
    let program = "void f(int n) {\n    print(n);\n}\nint[] v = {4, 5};\nf(7);\n";
    let run = Followed::start("ty", program, Step::Continue, &["print"]);
    let standstill = run.session.standstill(Locale::English);
    let (stage, mut pane, mut effects) = (Stage::new(Pane::Variables), InspectorPane::default(), Effects::default());
    pane.begin_pause(standstill.unwrap());
    for (focus, code) in
        [(Pane::Stack, KeyCode::Down), (Pane::Variables, KeyCode::Down), (Pane::Variables, KeyCode::Right)]
    {
        assert!(pane.handle(&key(code), focus, standstill, &mut effects));
    }
    pane.arrange(stage.context(), standstill);
    let rows = stage.rows(stage.layout.variables, |canvas| pane.draw(canvas, stage.context(), standstill, |_| None));
    assert_eq!(rows[1..], ["Globals", "▾ int[] v = [4, 5]", "[0] = 4", "[1] = 5"]);
    assert!(matches!(effects.take()[..], [Effect::Run(RunEffect::RevealFrame)]));
}
