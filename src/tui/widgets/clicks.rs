//! Telling a double or triple click from single ones.

use std::time::{Duration, Instant};

use ratatui::layout::Position;

const DOUBLE_CLICK: Duration = Duration::from_millis(450);

#[derive(Clone, Copy, Debug)]
pub struct Press {
    pub position: Position,
    /// 1 to 3.
    pub clicks: usize,
    /// Shift was held.
    pub extends: bool,
}

#[derive(Default)]
pub struct Clicks(Option<(Instant, Press)>);

impl Clicks {
    pub fn press(&mut self, position: Position, extends: bool) -> Press {
        let repeated = self.0.filter(|(time, last)| last.position == position && time.elapsed() < DOUBLE_CLICK);
        let press = Press { position, clicks: repeated.map_or(1, |(_, last)| last.clicks % 3 + 1), extends };
        self.0 = Some((Instant::now(), press));
        press
    }
}
