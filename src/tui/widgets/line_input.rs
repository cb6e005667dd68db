//! One line of text being typed: a search, a file name, an answer to a program.

use super::Context;
use crate::editor::{Document, Motion, Selection, Viewed};
use crate::lang::Language;
use crate::tui::command::Command;
use crate::tui::key::{Input, Key, KeyCode};

/// The movement that a key stands for. `page` is the rows of a page.
pub fn motion_of(key: Key, page: usize) -> Option<Motion> {
    Some(match (key.code, key.ctrl || key.alt) {
        (KeyCode::Left, false) => Motion::Left,
        (KeyCode::Right, false) => Motion::Right,
        // macOS terminals send Alt+B and Alt+F for Option with an arrow.
        (KeyCode::Left, true) => Motion::WordLeft,
        (KeyCode::Right, true) => Motion::WordRight,
        (KeyCode::Char('b'), true) if key.alt => Motion::WordLeft,
        (KeyCode::Char('f'), true) if key.alt => Motion::WordRight,
        (KeyCode::Up, _) => Motion::Up(1),
        (KeyCode::Down, _) => Motion::Down(1),
        (KeyCode::PageUp, _) => Motion::Up(page),
        (KeyCode::PageDown, _) => Motion::Down(page),
        (KeyCode::Home, false) => Motion::LineStart,
        (KeyCode::End, false) => Motion::LineEnd,
        (KeyCode::Home, true) => Motion::FileStart,
        (KeyCode::End, true) => Motion::FileEnd,
        _ => return None,
    })
}

/// How far a key deletes.
pub fn deletion_of(key: Key) -> Option<Motion> {
    Some(match (key.code, key.ctrl || key.alt) {
        (KeyCode::Backspace, false) => Motion::Left,
        (KeyCode::Backspace, true) => Motion::WordLeft,
        (KeyCode::Delete, false) => Motion::Right,
        (KeyCode::Delete, true) => Motion::WordRight,
        _ => return None,
    })
}

/// It is a document of one line, so it moves, selects and deletes just as the code does.
pub struct LineInput(Box<Viewed>);

impl LineInput {
    /// The text starts selected, so that typing replaces it.
    pub fn new(text: &str) -> LineInput {
        let mut line = Viewed::new(Document::new(text, Language::default()));
        line.document.set_tab_width(1);
        line.edit().select_all();
        LineInput(Box::new(line))
    }

    pub fn document(&self) -> &Document {
        &self.0.document
    }

    pub fn selection(&self) -> Selection {
        self.0.view.selection()
    }

    pub fn text(&self) -> String {
        self.document().text().to_string()
    }

    pub fn is_empty(&self) -> bool {
        self.document().text().len_bytes() == 0
    }

    pub fn set(&mut self, text: &str) {
        self.0.edit().set_text(text);
        self.0.edit().select(Selection::at(text.len()));
    }

    /// Says whether the input was for it.
    pub fn handle(&mut self, input: &Input, context: Context) -> bool {
        fn first_line(text: &str) -> &str {
            text.split(['\r', '\n']).next().unwrap_or("")
        }
        match (input, context.command_of(input)) {
            (Input::Text(typed), _) => self.0.edit().paste(typed.encode_utf8(&mut [0; 4])),
            (Input::Paste(text), _) => self.0.edit().paste(first_line(text)),
            (_, Some(Command::Paste)) => self.0.edit().paste(first_line(context.clipboard)),
            (_, Some(Command::SelectAll)) => self.0.edit().select_all(),
            (&Input::Key(key), _) if key == Key::ctrl('u') => self.set(""),
            (&Input::Key(key), _) => match (motion_of(key, 1), deletion_of(key)) {
                (Some(Motion::Up(_) | Motion::Down(_) | Motion::FileStart | Motion::FileEnd), _) | (None, None) => {
                    return false;
                }
                (Some(motion), _) => self.0.edit().move_cursor(motion, key.shift),
                (_, Some(motion)) => self.0.edit().delete(motion),
            },
            (Input::Mouse(..), _) => return false,
        }
        true
    }
}
