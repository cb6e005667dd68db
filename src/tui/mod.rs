//! The editor on a terminal, in three layers that import downward only.
//!
//! Widgets, keys and settings know nothing of the rest. Panes and popups own their state, keys and drawing, and
//! answer with effects. The app routes events to them and applies those effects.

mod app;

mod effect;
mod panes;
mod popups;
mod tab;

mod colour;
mod command;
mod key;
mod keymap;
mod preferences;
mod settings;
mod terminal;
mod theme;
mod widgets;

pub use app::{Launch, run};
