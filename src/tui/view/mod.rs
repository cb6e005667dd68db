//! Drawing the state. A view changes nothing but how far its own pane is scrolled.

mod bars;
mod canvas;
mod code;
mod completion;
mod console;
mod inspector;
mod key_bar;

pub use canvas::{Button, Canvas};
pub use code::gutter_width;
pub use console::console_row_after;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::App;
use super::theme::Slot;

/// Gives the place of the terminal's cursor, if it is to be seen.
pub fn draw(app: &mut App, frame: &mut Buffer) -> Option<Position> {
    app.arrange();
    let mut canvas = Canvas::new(frame, app.theme.clone(), app.locale, app.profile.charset);
    canvas.fill(app.layout.screen, Slot::Text);
    bars::tabs(&mut canvas, app);
    code::draw(&mut canvas, app);
    app.layout.divider.rows().for_each(|mut row| _ = canvas.write(&mut row, "│", Slot::Faint));
    console::draw(&mut canvas, app);
    inspector::draw(&mut canvas, app);
    bars::status(&mut canvas, app);
    bars::message(&mut canvas, app);
    completion::draw(&mut canvas, app);
    let mut overlays = std::mem::take(&mut app.overlays);
    for overlay in &mut overlays {
        canvas.cursor = None;
        canvas.buttons.clear();
        overlay.draw(&mut canvas, app);
    }
    app.overlays = overlays;
    key_bar::draw(&mut canvas, app);
    app.buttons = canvas.buttons;
    canvas.cursor
}
