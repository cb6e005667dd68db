//! Waits for something to happen, lets the state answer it, and draws if anything changed.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;
use super::key::Input;
use super::services::Event;
use super::terminal::{self, Painter};
use super::{Launch, view};
use crate::locale::{Phrase, phrase};
use crate::source::describe_io;

/// A burst of input is worked through for this long before its effect is shown.
const BURST: Duration = Duration::from_millis(25);
/// No real screen is larger, and a frame takes memory for each cell.
const MAX_SIZE: u16 = 1000;

pub fn run(launch: Launch) -> Result<(), Phrase> {
    let (sender, events) = mpsc::channel();
    let mut app = App::new(sender, launch.locale);
    app.start(launch)?;
    let guarded = terminal::guard(&app.services.events, &app.services.recovery, app.locale);
    guarded
        .and_then(|()| terminal::take())
        .map_err(|error| phrase!(CannotUseTerminal, reason = describe_io(&error)))?;
    terminal::set_mouse(app.settings.mouse);
    app.services.read_terminal();

    let mut screen = Screen { painter: Painter::default(), frame: Buffer::default(), waiting: VecDeque::new() };
    screen.resize(&mut app);
    let ending = screen.serve(&mut app, &events);
    app.store_session();
    if let Some(signal) = ending {
        app.note_changes();
        terminal::terminate(&app.services.recovery, signal);
    }
    app.forget_drafts();
    let _ = app.services.recovery.close();
    terminal::restore();
    // Freeing large trees would only delay the exit.
    std::mem::forget(app);
    Ok(())
}

struct Screen {
    painter: Painter,
    frame: Buffer,
    /// Input that arrived while the state was waiting for a check or a step.
    waiting: VecDeque<Input>,
}

impl Screen {
    /// Returns when the user quits, or with the signal that ended the editor.
    fn serve(&mut self, app: &mut App, events: &Receiver<Event>) -> Option<i32> {
        let mut next = None;
        loop {
            let started = Instant::now();
            while let Some(event) = next.take() {
                match event {
                    Event::Ended(signal) => {
                        self.waiting.drain(..).for_each(|input| app.handle_input(input));
                        return Some(signal);
                    }
                    Event::Resized => self.resize(app),
                    Event::Input(input) => self.waiting.push_back(input),
                    other => app.handle_event(other),
                }
                self.feed(app);
                next = (started.elapsed() < BURST).then(|| events.try_recv().ok()).flatten();
            }
            app.tick();
            app.close_stale_completion();
            self.feed(app);
            if app.is_done {
                return None;
            }
            if !app.is_holding_input() && self.draw(app).is_err() {
                return Some(signal_hook::consts::SIGHUP);
            }
            app.start_background_work();
            next = match app.next_deadline() {
                Some(deadline) => events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok(),
                None => events.recv().ok(),
            };
        }
    }

    fn feed(&mut self, app: &mut App) {
        while !app.is_holding_input()
            && !app.is_done
            && let Some(input) = self.waiting.pop_front()
        {
            // What the pointer is on depends on what is drawn, and that may be behind.
            if matches!(input, Input::Mouse(..)) {
                view::draw(app, &mut self.frame);
            }
            app.handle_input(input);
            app.note_changes();
        }
    }

    fn resize(&mut self, app: &mut App) {
        let (columns, rows) = terminal::size();
        self.frame = Buffer::empty(Rect::new(0, 0, columns.min(MAX_SIZE), rows.min(MAX_SIZE)));
        app.resize(self.frame.area);
    }

    fn draw(&mut self, app: &mut App) -> std::io::Result<()> {
        if std::mem::take(&mut app.needs_repaint) {
            self.painter.forget();
        }
        let cursor = view::draw(app, &mut self.frame);
        terminal::write(self.painter.paint(&self.frame, cursor).as_bytes())
    }
}
