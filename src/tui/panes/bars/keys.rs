//! The bottom row: the keys that matter right now, most important first.

use crate::locale::Msg;
use crate::runner::State;
use crate::tui::command::Command;
use crate::tui::key::{Key, KeyCode};
use crate::tui::panes::files::TREE_KEYS;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::Pane;
use crate::tui::widgets::{Button, Canvas, Context, width_of};

/// What the keys go to.
pub enum Situation {
    Popup(Vec<(Key, Msg)>),
    Completing,
    /// With the state of the latest run.
    Panes(Option<State>),
}

const EDITING: &[(Command, Msg)] = &[
    (Command::Help, Msg::BarHelp),
    (Command::Errors, Msg::ReportErrors),
    (Command::Ast, Msg::BarAst),
    (Command::Symbols, Msg::BarSymbols),
    (Command::Run, Msg::BarRun),
    (Command::Save, Msg::ChoiceSave),
    (Command::Quit, Msg::BarQuit),
    (Command::Menus, Msg::BarMenus),
    (Command::Palette, Msg::BarCommands),
    (Command::StepInto, Msg::BarDebug),
    (Command::Open, Msg::BarOpen),
    (Command::Find, Msg::BarFind),
];
/// So many of those should fit before `Ctrl+` is spelt out, and two spaces stand between them.
const ESSENTIAL: usize = 8;

const PAUSED: &[(Command, Msg)] = &[
    (Command::Run, Msg::BarContinue),
    (Command::StepInto, Msg::BarStepInto),
    (Command::StepOver, Msg::BarStepOver),
    (Command::ToggleBreakpoint, Msg::BarBreakpoint),
    (Command::Inspect, Msg::Variables),
    (Command::Stop, Msg::BarStop),
    (Command::StepBack, Msg::BarStepBack),
    (Command::StepExpression, Msg::BarStepPart),
    (Command::StepOut, Msg::BarStepOut),
];

fn entries(situation: Situation, focus: Pane) -> Vec<(Button, Msg)> {
    let keys = |keys: &[(Key, Msg)]| keys.iter().map(|&(key, label)| (Button::Key(key), label)).collect::<Vec<_>>();
    let commands = |commands: &[(Command, Msg)]| {
        commands.iter().map(|&(command, label)| (Button::Command(command), label)).collect::<Vec<_>>()
    };
    let [enter, tab, escape, right] = [KeyCode::Enter, KeyCode::Tab, KeyCode::Esc, KeyCode::Right].map(Key::plain);
    let state = match situation {
        Situation::Popup(own) => return keys(&own),
        Situation::Completing => {
            return keys(&[
                (tab, Msg::BarComplete),
                (Key::plain(KeyCode::Down), Msg::BarNext),
                (escape, Msg::BarClose),
            ]);
        }
        Situation::Panes(state) => state,
    };
    let stop = commands(&[(Command::Stop, Msg::BarStop)]);
    let console = [
        (Command::SwitchPane, Msg::BarCode),
        (Command::Find, Msg::BarFind),
        (Command::Copy, Msg::BarCopy),
        (Command::ClearConsole, Msg::BarClear),
    ];
    let stepping = if matches!(state, Some(State::Paused)) { commands(&PAUSED[..3]) } else { Vec::new() };
    match (focus, state) {
        (Pane::Console, Some(State::Asking)) => {
            [keys(&[(enter, Msg::BarSend), (Key::ctrl('d'), Msg::BarEndInput)]), stop, commands(&console[..1])].concat()
        }
        (Pane::Console, Some(State::Running | State::Paused)) => [stepping, stop, commands(&console)].concat(),
        (Pane::Console, _) => [commands(&console), keys(&[(enter, Msg::BarGoToCode)])].concat(),
        (Pane::Files, _) => [
            keys(&[(enter, Msg::BarOpen)]),
            keys(&TREE_KEYS.map(|(key, _, label)| (key, label))),
            keys(&[(escape, Msg::BarCode)]),
        ]
        .concat(),
        (Pane::Variables, _) => {
            let origin = (Key::plain(KeyCode::Backspace), Msg::BarOrigin);
            [keys(&[(right, Msg::BarUnfold), origin, (tab, Msg::BarStack), (escape, Msg::BarCode)]), stepping].concat()
        }
        (Pane::Stack, _) => [
            keys(&[(Key::plain(KeyCode::Down), Msg::BarCaller), (tab, Msg::Variables), (escape, Msg::BarCode)]),
            stepping,
        ]
        .concat(),
        (Pane::Code, Some(State::Paused)) => commands(PAUSED),
        (Pane::Code, Some(State::Running | State::Asking)) => [
            stop,
            commands(&[(Command::StepInto, Msg::BarPause), (Command::SwitchPane, Msg::Console)]),
            commands(EDITING),
        ]
        .concat(),
        (Pane::Code, Some(State::Failed)) => [
            commands(&[(Command::Inspect, Msg::Variables), (Command::StepBack, Msg::BarStepBack)]),
            keys(&[(escape, Msg::BarClose)]),
            commands(EDITING),
        ]
        .concat(),
        (Pane::Code, _) => commands(EDITING),
    }
}

pub fn draw_keys(canvas: &mut Canvas, context: Context, situation: Situation) {
    let mut row = context.layout.keys;
    canvas.fill(row, Slot::Bar);
    let label = |(button, label): (Button, Msg)| {
        let key = match button {
            Button::Command(command) => context.key_label(command),
            Button::Key(key) => key.label(context.locale),
            Button::Tab(_) => String::new(),
        };
        (!key.is_empty()).then_some((button, key, label.get(context.locale)))
    };
    let mut entries: Vec<(Button, String, &str)> =
        entries(situation, context.focus).into_iter().filter_map(label).collect();
    let room = usize::from(row.width);
    let needed = |entries: &[(Button, String, &str)], gap: usize| {
        (1 + entries.iter().map(|(_, key, label)| width_of(key) + 1 + width_of(label) + gap).sum::<usize>())
            .saturating_sub(gap)
    };
    let essential = entries.len().min(ESSENTIAL);
    if needed(&entries[..essential], 2) > room {
        for (_, key, _) in &mut entries {
            *key = key.replace("Ctrl+", "^");
        }
    }
    let gap = if needed(&entries[..essential], 2) > room && needed(&entries[..essential], 1) <= room { 1 } else { 2 };
    // The menus lead to all that does not fit, so they are the last to go.
    while entries.len() > 1 && needed(&entries, gap) > room {
        let last = entries.iter().rposition(|(button, ..)| *button != Button::Command(Command::Menus));
        entries.remove(last.unwrap_or(0));
    }
    for (index, (button, key, label)) in entries.into_iter().enumerate() {
        let key = canvas.write(&mut row, &(" ".repeat(if index == 0 { 1 } else { gap }) + &key), Slot::Key);
        let label = canvas.write(&mut row, &format!(" {label}"), Slot::Bar);
        canvas.button(key.union(label), button);
    }
}
