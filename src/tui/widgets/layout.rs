//! Where each pane goes, for any size of window.

use ratatui::layout::Rect;

/// From this width the console stands beside the code.
const WIDE: u16 = 110;
const MAX_FILES_WIDTH: u16 = 28;
/// Below either of these, one pane shows at a time.
const SMALL: (u16, u16) = (50, 16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Code,
    Console,
    Stack,
    Variables,
    Files,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    Beside,
    Below,
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inspection {
    None,
    Paused,
    /// After a run-time error, whose message needs the console.
    Failed,
}

/// A pane that is not shown has an empty area. Each but the code has a title in its first row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub screen: Rect,
    pub tabs: Rect,
    /// All of the panes.
    pub body: Rect,
    /// With its divider.
    pub files: Rect,
    pub code: Rect,
    pub divider: Rect,
    pub console: Rect,
    pub stack: Rect,
    pub variables: Rect,
    /// The rows above the message line that a long message has taken.
    pub overflow: Rect,
    pub message: Rect,
    pub status: Rect,
    pub keys: Rect,
}

pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}

pub fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, columns: u16) -> Rect {
    let taken = Rect { width: columns.min(area.width), ..*area };
    (area.x, area.width) = (taken.right(), area.width - taken.width);
    taken
}

pub fn take_right(area: &mut Rect, columns: u16) -> Rect {
    let width = columns.min(area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

pub fn arrangement(screen: Rect) -> Arrangement {
    match (screen.width, screen.height) {
        (width, height) if width >= WIDE && height >= 8 => Arrangement::Beside,
        (width, height) if width < SMALL.0 || height < SMALL.1 => Arrangement::Single,
        _ => Arrangement::Below,
    }
}

impl Layout {
    /// `growth` is how many rows or columns the user has added to the console. `front` is the pane that a small window shows.
    pub fn new(screen: Rect, growth: i16, inspection: Inspection, front: Pane, has_files: bool) -> Layout {
        let mut rest = screen;
        let rows_from = |height: u16| u16::from(screen.height >= height);
        let mut layout = Layout {
            screen,
            tabs: take_top(&mut rest, rows_from(5)),
            keys: take_bottom(&mut rest, rows_from(7)),
            status: take_bottom(&mut rest, rows_from(4)),
            message: take_bottom(&mut rest, rows_from(2)),
            body: rest,
            ..Layout::default()
        };
        let grown = |size: u16, least: u16, most: u16| size.saturating_add_signed(growth).min(most).max(least);
        match (arrangement(screen), front) {
            (Arrangement::Beside, _) => {
                layout.console = take_right(&mut rest, grown(screen.width * 2 / 5, 16, screen.width - 24));
                layout.divider = take_right(&mut rest, 1);
                if inspection != Inspection::None {
                    let height = layout.console.height;
                    layout.stack = take_top(&mut layout.console, (height / 4).clamp(2, 9));
                    layout.variables = take_top(
                        &mut layout.console,
                        height * if inspection == Inspection::Paused { 4 } else { 3 } / 9,
                    );
                }
            }
            (Arrangement::Below, _) => {
                let height = rest.height;
                let (console, inspector) = match inspection {
                    Inspection::None => (height * 2 / 5, 0),
                    Inspection::Paused => (height / 5, height * 7 / 20),
                    Inspection::Failed => (height * 2 / 5, height * 3 / 10),
                };
                layout.console = take_bottom(&mut rest, grown(console, 2, height - inspector - 3));
                layout.split_inspector(take_bottom(&mut rest, inspector));
            }
            (Arrangement::Single, Pane::Console) => layout.console = std::mem::take(&mut rest),
            (Arrangement::Single, Pane::Stack | Pane::Variables) => {
                layout.stack = take_top(&mut rest, layout.body.height / 3);
                layout.variables = std::mem::take(&mut rest);
            }
            (Arrangement::Single, Pane::Files) => layout.files = std::mem::take(&mut rest),
            (Arrangement::Single, Pane::Code) => {}
        }
        if has_files && arrangement(screen) != Arrangement::Single {
            let width = (rest.width / 3).min(MAX_FILES_WIDTH);
            layout.files = take_left(&mut rest, width);
        }
        layout.code = rest;
        layout
    }

    /// Takes rows for a long message from the bottom of the lowest panes, so that nothing above them moves.
    /// A console that is being read keeps its rows, and the code gives way instead.
    pub fn lengthen_message(&mut self, rows: u16, spares_console: bool) {
        if spares_console && arrangement(self.screen) == Arrangement::Below {
            let rows = rows.min(self.code.height.saturating_sub(2));
            take_bottom(&mut self.code, rows);
            for pane in [&mut self.console, &mut self.stack, &mut self.variables] {
                pane.y = pane.y.saturating_sub(rows);
            }
            self.overflow = take_bottom(&mut self.body, rows);
            return;
        }
        let bottom = self.body.bottom();
        let mut lowest = [
            &mut self.files,
            &mut self.code,
            &mut self.divider,
            &mut self.console,
            &mut self.stack,
            &mut self.variables,
        ];
        let is_lowest = |pane: &Rect| !pane.is_empty() && pane.bottom() == bottom;
        let spare = lowest.iter().filter(|pane| is_lowest(pane)).map(|pane| pane.height.saturating_sub(2)).min();
        let rows = rows.min(spare.unwrap_or(0));
        for pane in lowest.iter_mut().filter(|pane| is_lowest(pane)) {
            pane.height -= rows;
        }
        self.overflow = take_bottom(&mut self.body, rows);
    }

    fn split_inspector(&mut self, mut area: Rect) {
        let width = area.width * 11 / 20;
        (self.variables, self.stack) = (take_right(&mut area, width), area);
    }

    pub fn pane_at(&self, position: ratatui::layout::Position) -> Option<Pane> {
        let panes = [
            (self.code, Pane::Code),
            (self.files, Pane::Files),
            (self.console, Pane::Console),
            (self.stack, Pane::Stack),
            (self.variables, Pane::Variables),
        ];
        panes.into_iter().find(|(area, _)| area.contains(position)).map(|(_, pane)| pane)
    }

    /// A box in the middle of the panes, as large as asked or as fits.
    pub fn centred(&self, width: u16, height: u16) -> Rect {
        let room = if self.body.height < 8 { self.screen } else { self.body };
        let (width, height) = (width.min(room.width), height.min(room.height));
        Rect { x: room.x + (room.width - width) / 2, y: room.y + (room.height - height) / 3, width, height }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_every_size_the_panes_fill_the_body_exactly() {
        for (width, height) in (1..140).flat_map(|width| (1..45).map(move |height| (width, height))) {
            for inspection in [Inspection::None, Inspection::Paused, Inspection::Failed] {
                for (growth, front) in [(0, Pane::Code), (500, Pane::Console), (-500, Pane::Stack), (1, Pane::Files)] {
                    let layout = Layout::new(Rect::new(0, 0, width, height), growth, inspection, front, growth != 0);
                    let panes =
                        [layout.files, layout.code, layout.divider, layout.console, layout.stack, layout.variables];
                    assert_eq!(panes.iter().map(|pane| pane.area()).sum::<u32>(), layout.body.area(), "{layout:?}");
                    assert!(!layout.body.is_empty());
                }
            }
        }
    }
}
