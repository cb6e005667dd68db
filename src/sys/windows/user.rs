//! What the system knows of its user.

use std::ffi::OsString;
use std::path::PathBuf;

use etcetera::BaseStrategy;
use etcetera::base_strategy::Windows;

/// Neither `cmd` nor PowerShell expands `*.ty`.
pub fn arguments() -> Vec<OsString> {
    wild::args_os().collect()
}

/// `%APPDATA%`, which follows its user from one of a lab's machines to another.
pub fn settings_folder() -> Option<PathBuf> {
    Some(Windows::new().ok()?.config_dir())
}

/// `%LOCALAPPDATA%`, which does not, as the paths and the locks in it would not.
pub fn state_folder() -> Option<PathBuf> {
    Some(Windows::new().ok()?.cache_dir())
}

/// The language of Windows itself, such as `es-MX`.
pub fn language() -> Option<String> {
    sys_locale::get_locale()
}

pub fn clipboard_text() -> Option<String> {
    clipboard_win::get_clipboard_string().ok()
}

/// Says whether it could. Another program may be holding the clipboard.
pub fn set_clipboard_text(text: &str) -> bool {
    clipboard_win::set_clipboard_string(text).is_ok()
}
