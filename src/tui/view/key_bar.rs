//! The bottom row: the keys that matter right now, most important first.

use super::canvas::width_of;
use super::{Button, Canvas};
use crate::locale::Msg;
use crate::tui::actions::State;
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::key::{Key, KeyCode};
use crate::tui::layout::Pane;
use crate::tui::theme::Slot;

const EDITING: &[(Command, Msg)] = &[
    (Command::Help, Msg::BarHelp),
    (Command::Errors, Msg::ReportErrors),
    (Command::Ast, Msg::BarAst),
    (Command::Symbols, Msg::BarSymbols),
    (Command::Run, Msg::BarRun),
    (Command::Save, Msg::ChoiceSave),
    (Command::Quit, Msg::BarQuit),
    (Command::Palette, Msg::BarCommands),
    (Command::StepInto, Msg::BarDebug),
    (Command::Open, Msg::BarOpen),
    (Command::Find, Msg::BarFind),
];
/// So many of those should fit before `Ctrl+` is spelt out.
const ESSENTIAL: usize = 7;

const PAUSED: &[(Command, Msg)] = &[
    (Command::Run, Msg::BarContinue),
    (Command::StepInto, Msg::BarStepInto),
    (Command::StepOver, Msg::BarStepOver),
    (Command::ToggleBreakpoint, Msg::BarBreakpoint),
    (Command::Inspect, Msg::Variables),
    (Command::Stop, Msg::BarStop),
    (Command::StepOut, Msg::BarStepOut),
];

fn entries(app: &App) -> Vec<(Button, Msg)> {
    let keys = |keys: &[(Key, Msg)]| keys.iter().map(|&(key, label)| (Button::Key(key), label)).collect::<Vec<_>>();
    let commands = |commands: &[(Command, Msg)]| {
        commands.iter().map(|&(command, label)| (Button::Command(command), label)).collect::<Vec<_>>()
    };
    let [enter, tab, escape, right] = [KeyCode::Enter, KeyCode::Tab, KeyCode::Esc, KeyCode::Right].map(Key::plain);
    if let Some(overlay) = app.overlays.last() {
        return keys(&overlay.keys());
    }
    if app.completion.is_some() {
        return keys(&[(tab, Msg::BarComplete), (Key::plain(KeyCode::Down), Msg::BarNext), (escape, Msg::BarClose)]);
    }
    let state = app.execution.as_ref().map(|execution| &execution.state);
    let stop = commands(&[(Command::Stop, Msg::BarStop)]);
    let console = [
        (Command::SwitchPane, Msg::BarCode),
        (Command::Find, Msg::BarFind),
        (Command::Copy, Msg::BarCopy),
        (Command::ClearConsole, Msg::BarClear),
    ];
    let stepping = if matches!(state, Some(State::Paused(_))) { commands(&PAUSED[..3]) } else { Vec::new() };
    match (app.focus, state) {
        (Pane::Console, Some(State::Asking(..))) => {
            [keys(&[(enter, Msg::BarSend), (Key::ctrl('d'), Msg::BarEndInput)]), stop, commands(&console[..1])].concat()
        }
        (Pane::Console, Some(State::Running | State::Paused(_))) => [stepping, stop, commands(&console)].concat(),
        (Pane::Console, _) => [commands(&console), keys(&[(enter, Msg::BarGoToCode)])].concat(),
        (Pane::Variables, _) => {
            [keys(&[(right, Msg::BarUnfold), (tab, Msg::BarStack), (escape, Msg::BarCode)]), stepping].concat()
        }
        (Pane::Stack, _) => [
            keys(&[(Key::plain(KeyCode::Down), Msg::BarCaller), (tab, Msg::Variables), (escape, Msg::BarCode)]),
            stepping,
        ]
        .concat(),
        (Pane::Code, Some(State::Paused(_))) => commands(PAUSED),
        (Pane::Code, Some(State::Running | State::Asking(..))) => [
            stop,
            commands(&[(Command::StepInto, Msg::BarPause), (Command::SwitchPane, Msg::Console)]),
            commands(EDITING),
        ]
        .concat(),
        (Pane::Code, Some(State::Failed(_))) => {
            [commands(&[(Command::Inspect, Msg::Variables)]), keys(&[(escape, Msg::BarClose)]), commands(EDITING)]
                .concat()
        }
        (Pane::Code, _) => commands(EDITING),
    }
}

pub fn draw(canvas: &mut Canvas, app: &App) {
    let mut row = app.layout.keys;
    canvas.fill(row, Slot::Bar);
    let label = |(button, label): (Button, Msg)| {
        let key = match button {
            Button::Command(command) => app.key_label(command),
            Button::Key(key) => key.label(app.locale),
            Button::Tab(_) => String::new(),
        };
        (!key.is_empty()).then_some((button, key, label.get(app.locale)))
    };
    let entries: Vec<(Button, String, &str)> = entries(app).into_iter().filter_map(label).collect();
    let needed: usize = entries.iter().take(ESSENTIAL).map(|(_, key, label)| width_of(key) + width_of(label) + 3).sum();
    let is_tight = needed > usize::from(row.width) + 1;
    for (index, (button, key, label)) in entries.into_iter().enumerate() {
        let key = format!(
            "{}{}",
            if index == 0 { " " } else { "  " },
            if is_tight { key.replace("Ctrl+", "^") } else { key }
        );
        if width_of(&key) + 1 + width_of(label) > usize::from(row.width) {
            break;
        }
        let area =
            canvas.write(&mut row, &key, Slot::Key).union(canvas.write(&mut row, &format!(" {label}"), Slot::Bar));
        canvas.buttons.push((area, button));
    }
}
