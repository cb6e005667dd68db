//! The editor on a terminal: events become commands, commands change state, and views draw state.

mod actions;
mod app;
mod colour;
mod command;
mod console;
mod event_loop;
mod inspector;
mod key;
mod keymap;
mod layout;
mod line_input;
mod overlay;
mod scroll;
mod services;
mod settings;
mod tab;
mod terminal;
mod theme;
mod view;
mod watcher;
mod wrap;

use std::io::IsTerminal;
use std::path::PathBuf;

use crate::lang::Language;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::sys::terminal::Profile;

/// What the command line asks the editor to start with.
pub struct Launch {
    /// Files with a line and a column, or folders.
    pub targets: Vec<(PathBuf, Option<(usize, usize)>)>,
    /// A program that came on standard input.
    pub piped: Option<String>,
    pub language: Option<&'static Language>,
    pub locale: Option<Locale>,
}

pub fn run(launch: Launch) -> Result<(), Phrase> {
    let has_keyboard = std::io::stdin().is_terminal() || launch.piped.is_some();
    if !has_keyboard || !std::io::stdout().is_terminal() {
        return Err(Msg::NeedsTerminal.into());
    }
    let profile = Profile::detect();
    if !profile.can_draw() {
        return Err(phrase!(DumbTerminal, name = profile.name));
    }
    event_loop::run(launch, profile)
}
