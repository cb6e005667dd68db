//! Waits for something to happen, lets the app answer it, and draws if anything changed.

use std::collections::VecDeque;
use std::io::{ErrorKind, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::services::Event;
use super::{App, Launch, Wish, shutdown};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::describe_io;
use crate::sys::signals::{self, Ending, Request};
use crate::sys::terminal::Profile;
use crate::tui::key::Input;
use crate::tui::terminal::{Painter, Terminal};
use crate::tui::widgets::Drawn;

/// A burst of input is worked through for this long before its effect is shown.
const BURST: Duration = Duration::from_millis(25);
/// No real screen is larger, and a frame takes memory for each cell.
const MAX_SIZE: u16 = 1000;

pub fn run(launch: Launch) -> Result<(), Phrase> {
    let has_keyboard = std::io::stdin().is_terminal() || launch.piped.is_some();
    if !has_keyboard || !std::io::stdout().is_terminal() {
        return Err(Msg::NeedsTerminal.into());
    }
    let profile = Profile::detect();
    if !profile.can_draw() {
        return Err(phrase!(DumbTerminal, name = profile.name));
    }
    let (sender, events) = mpsc::channel();
    let mut app = App::new(launch, profile.clone(), &sender)?;
    let (recovery, painter) = (app.workspace.recovery(), Painter::new(profile.charset));
    let terminal = Terminal::open(profile).map(Arc::new).and_then(|terminal| {
        shutdown::guard(&terminal, &sender, &recovery, app.desk.locale())?;
        terminal.take().map(|()| terminal)
    });
    let terminal = terminal.map_err(|error| match error.kind() {
        ErrorKind::Unsupported if cfg!(windows) => Msg::ConsoleCannotDraw.into(),
        _ => phrase!(CannotUseTerminal, reason = describe_io(&error)),
    })?;
    let mut screen = Screen { terminal: &terminal, painter, frame: Buffer::default(), waiting: VecDeque::new() };
    screen.resize(&mut app);
    // A terminal that is gone already will be noticed at the next frame.
    let _ = screen.draw(&mut app);
    let keyboard = Arc::clone(&terminal);
    std::thread::spawn(move || {
        keyboard.listen(|report| _ = sender.send(Event::Input(Input::from_report(report))));
        sender.send(Event::System(Request::End(Ending::HANG_UP)))
    });
    let outcome = screen.serve(&mut app, &events);
    app.workspace.store_session();
    if let Err(ending) = outcome {
        app.workspace.note_changes();
        shutdown::terminate(&terminal, &recovery, ending);
    }
    app.workspace.retire_all();
    let _ = recovery.close();
    terminal.restore();
    // Freeing large trees would only delay the exit.
    std::mem::forget(app);
    Ok(())
}

struct Screen<'a> {
    terminal: &'a Terminal,
    painter: Painter,
    frame: Buffer,
    /// Input that arrived while the app was waiting for a check or a step.
    waiting: VecDeque<Input>,
}

impl Screen<'_> {
    /// Returns when the user quits, or with what else ended the editor.
    fn serve(&mut self, app: &mut App, events: &Receiver<Event>) -> Result<(), Ending> {
        let mut next = None;
        loop {
            let started = Instant::now();
            while let Some(event) = next.take() {
                match event {
                    Event::System(request) => self.obey(request, app)?,
                    Event::Input(input) => self.waiting.push_back(input),
                    other => app.handle_event(other),
                }
                self.feed(app);
                next = (started.elapsed() < BURST).then(|| events.try_recv().ok()).flatten();
            }
            app.tick();
            self.feed(app);
            let _ = self.terminal.write(app.desk.clipboard.take_for_terminal().as_bytes());
            match app.wish.take() {
                Some(Wish::Quit) => return Ok(()),
                Some(Wish::Suspend) => self.suspend(app, signals::stop_job),
                Some(Wish::Repaint) => self.painter.forget(),
                None => {}
            }
            if app.desk.input_hold().is_none() {
                self.draw(app).map_err(|_| Ending::HANG_UP)?;
            }
            app.start_background_work();
            next = match app.next_deadline() {
                Some(deadline) => events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok(),
                None => events.recv().ok(),
            };
        }
    }

    fn obey(&mut self, request: Request, app: &mut App) -> Result<(), Ending> {
        match request {
            Request::End(ending) => {
                for input in self.waiting.drain(..) {
                    app.handle_input(input, &Drawn::default());
                }
                return Err(ending);
            }
            Request::Resized => self.resize(app),
            Request::Suspend => self.suspend(app, signals::stop_process),
            Request::Continued => {
                self.terminal.retake().map_err(|_| Ending::HANG_UP)?;
                self.resize(app);
                app.workspace.look_at_disk(&mut app.desk);
            }
        }
        Ok(())
    }

    fn feed(&mut self, app: &mut App) {
        while app.desk.input_hold().is_none()
            && app.wish != Some(Wish::Quit)
            && let Some(input) = self.waiting.pop_front()
        {
            // What the pointer is on depends on what is drawn, and that may be behind.
            let drawn = if matches!(input, Input::Mouse(..)) { self.compose(app) } else { Drawn::default() };
            app.handle_input(input, &drawn);
        }
    }

    /// A stopped editor may never be continued, so its drafts are written first.
    fn suspend(&self, app: &mut App, stop: fn()) {
        app.workspace.secure_drafts();
        self.terminal.restore();
        stop();
    }

    fn resize(&mut self, app: &mut App) {
        let (columns, rows) = self.terminal.size();
        self.frame = Buffer::empty(Rect::new(0, 0, columns.min(MAX_SIZE), rows.min(MAX_SIZE)));
        self.painter.forget();
        app.resize(self.frame.area);
    }

    fn compose(&mut self, app: &mut App) -> Drawn {
        app.arrange();
        app.draw(&mut self.frame)
    }

    fn draw(&mut self, app: &mut App) -> std::io::Result<()> {
        let cursor = self.compose(app).cursor;
        self.terminal.set_mouse(app.desk.preferences.settings.mouse);
        self.terminal.write(&self.painter.paint(&self.frame, cursor))
    }
}
