//! What the system knows of its user.

use std::ffi::OsString;
use std::path::PathBuf;

use etcetera::BaseStrategy;
use etcetera::base_strategy::Xdg;

/// The shell has expanded the wildcards.
pub fn arguments() -> Vec<OsString> {
    std::env::args_os().collect()
}

pub fn settings_folder() -> Option<PathBuf> {
    Some(Xdg::new().ok()?.config_dir())
}

pub fn state_folder() -> Option<PathBuf> {
    Xdg::new().ok()?.state_dir()
}

/// Here only the environment names it.
pub fn language() -> Option<String> {
    None
}

/// The clipboard is the terminal's, which may be on another machine, and cannot be read.
pub fn clipboard_text() -> Option<String> {
    None
}

pub fn set_clipboard_text(_: &str) -> bool {
    false
}
