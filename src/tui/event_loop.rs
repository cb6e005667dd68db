//! Waits for something to happen, lets the state answer it, and draws if anything changed.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;
use super::key::Input;
use super::services::Event;
use super::terminal::{self, Painter, Terminal};
use super::{Launch, view};
use crate::locale::{Phrase, phrase};
use crate::source::describe_io;
use crate::sys::signals::{self, Ending, Request};
use crate::sys::terminal::Profile;

/// A burst of input is worked through for this long before its effect is shown.
const BURST: Duration = Duration::from_millis(25);
/// No real screen is larger, and a frame takes memory for each cell.
const MAX_SIZE: u16 = 1000;

pub fn run(launch: Launch, profile: Profile) -> Result<(), Phrase> {
    let (sender, events) = mpsc::channel();
    let mut app = App::new(sender.clone(), launch.locale, profile.clone());
    app.start(launch)?;
    let painter = Painter::new(profile.charset);
    let terminal = Terminal::open(profile).map(Arc::new).and_then(|terminal| {
        terminal::guard(&terminal, &sender, &app.services.recovery, app.locale)?;
        terminal.take().map(|()| terminal)
    });
    let terminal = terminal.map_err(|error| phrase!(CannotUseTerminal, reason = describe_io(&error)))?;
    let keyboard = Arc::clone(&terminal);
    std::thread::spawn(move || {
        keyboard.listen(|report| _ = sender.send(Event::Input(Input::from_report(report))));
        sender.send(Event::System(Request::End(Ending::HANG_UP)))
    });

    let mut screen = Screen { terminal: &terminal, painter, frame: Buffer::default(), waiting: VecDeque::new() };
    screen.resize(&mut app);
    let ending = screen.serve(&mut app, &events);
    app.store_session();
    if let Some(ending) = ending {
        app.note_changes();
        terminal::terminate(&terminal, &app.services.recovery, ending);
    }
    app.forget_drafts();
    let _ = app.services.recovery.close();
    terminal.restore();
    // Freeing large trees would only delay the exit.
    std::mem::forget(app);
    Ok(())
}

struct Screen<'a> {
    terminal: &'a Terminal,
    painter: Painter,
    frame: Buffer,
    /// Input that arrived while the state was waiting for a check or a step.
    waiting: VecDeque<Input>,
}

impl Screen<'_> {
    /// Returns when the user quits, or with the signal that ended the editor.
    fn serve(&mut self, app: &mut App, events: &Receiver<Event>) -> Option<Ending> {
        let mut next = None;
        loop {
            let started = Instant::now();
            while let Some(event) = next.take() {
                match event {
                    Event::System(Request::End(ending)) => {
                        self.waiting.drain(..).for_each(|input| app.handle_input(input));
                        return Some(ending);
                    }
                    Event::System(Request::Resized) => self.resize(app),
                    Event::System(Request::Suspend) => self.suspend(app, signals::stop_process),
                    Event::System(Request::Continued) => {
                        if self.terminal.retake().is_err() {
                            return Some(Ending::HANG_UP);
                        }
                        self.resize(app);
                        app.look_at_disk();
                    }
                    Event::Input(input) => self.waiting.push_back(input),
                    other => app.handle_event(other),
                }
                self.feed(app);
                next = (started.elapsed() < BURST).then(|| events.try_recv().ok()).flatten();
            }
            app.tick();
            app.close_stale_completion();
            self.feed(app);
            let _ = self.terminal.write(std::mem::take(&mut app.for_terminal).as_bytes());
            if app.is_done {
                return None;
            }
            if std::mem::take(&mut app.wants_to_suspend) {
                self.suspend(app, signals::stop_job);
            }
            if !app.is_holding_input() && self.draw(app).is_err() {
                return Some(Ending::HANG_UP);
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

    /// A stopped editor may never be continued, so its drafts are written first.
    fn suspend(&self, app: &mut App, stop: fn()) {
        app.note_changes();
        let _ = app.services.recovery.flush();
        self.terminal.restore();
        stop();
    }

    fn resize(&mut self, app: &mut App) {
        let (columns, rows) = self.terminal.size();
        self.frame = Buffer::empty(Rect::new(0, 0, columns.min(MAX_SIZE), rows.min(MAX_SIZE)));
        app.resize(self.frame.area);
    }

    fn draw(&mut self, app: &mut App) -> std::io::Result<()> {
        if std::mem::take(&mut app.needs_repaint) {
            self.painter.forget();
        }
        let cursor = view::draw(app, &mut self.frame);
        self.terminal.set_mouse(app.settings.mouse);
        self.terminal.write(&self.painter.paint(&self.frame, cursor))
    }
}
