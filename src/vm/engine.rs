//! The choice between the machine's own loop and native code. A program does the same under each.

use std::io::ErrorKind;

use super::native;
use crate::locale::{Msg, Phrase, phrase};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Compiles what turns out hot, where that is possible.
    #[default]
    Auto,
    Vm,
    /// Compiles all that it can, as soon as it is reached.
    Native,
}

impl Engine {
    pub const ALL: [Engine; 3] = [Engine::Auto, Engine::Vm, Engine::Native];

    pub fn id(self) -> &'static str {
        match self {
            Engine::Auto => "auto",
            Engine::Vm => "vm",
            Engine::Native => "native",
        }
    }

    pub fn from_id(id: &str) -> Option<Engine> {
        Engine::ALL.into_iter().find(|engine| engine.id() == id)
    }

    /// The error says why this build or this computer cannot use it.
    pub fn check(self) -> Result<(), Phrase> {
        if self != Engine::Native {
            return Ok(());
        }
        native::check().map_err(|error| match error.kind() {
            _ if cfg!(all(target_arch = "x86_64", not(native))) => Msg::NativeNotBuilt.into(),
            ErrorKind::Unsupported => Msg::NativeProcessor.into(),
            _ => phrase!(NativeRefused, reason = error.to_string()),
        })
    }
}
