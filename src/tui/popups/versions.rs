//! A file's earlier versions, each with what restoring it would change.

use std::time::Duration;

use ratatui::layout::Rect;
use similar::{ChangeTag, TextDiff};

use super::{ENTER, ESCAPE, Popup, Reply, Scene, unused};
use crate::diagnostic::{Role, StyledLine};
use crate::editor::storage::{EarlierVersion, Reason};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::visible::visible_code;
use crate::tui::effect::{CodeEffect, Effects};
use crate::tui::key::{Input, Key, KeyCode, Pointer};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Canvas, Context, List, ListEvent, inside_popup, rows_moved};

const LIST_ROWS: u16 = 5;
const CONTEXT_LINES: usize = 2;
/// Past this, the difference is coarser but still right.
const PATIENCE: Duration = Duration::from_millis(100);
/// Of a longer difference or line, only the start is shown.
const MAX_SHOWN: usize = 2000;

pub struct VersionsPopup {
    present: String,
    versions: Vec<EarlierVersion>,
    list: List,
    /// With the version and the width that they are for.
    difference: Option<((usize, u16), Vec<StyledLine>)>,
    top: usize,
    area: Rect,
    difference_area: Rect,
}

fn how_long_ago(age: Duration) -> Phrase {
    match age.as_secs() {
        seconds @ ..60 => phrase!(SecondsAgo, count = seconds),
        seconds @ ..3600 => phrase!(MinutesAgo, count = seconds / 60),
        seconds @ ..172_800 => phrase!(HoursAgo, count = seconds / 3600),
        seconds => phrase!(DaysAgo, count = seconds / 86_400),
    }
}

fn difference(present: &str, earlier: &str) -> Vec<StyledLine> {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(present, earlier);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push(StyledLine::new(Role::Faint, "   …"));
        }
        for change in
            group.iter().flat_map(|operation| diff.iter_changes(operation)).take(MAX_SHOWN.saturating_sub(lines.len()))
        {
            let (sign, role) = match change.tag() {
                ChangeTag::Delete => ('-', Role::Error),
                ChangeTag::Insert => ('+', Role::Success),
                ChangeTag::Equal => (' ', Role::Faint),
            };
            let number = change.old_index().map_or(String::new(), |index| (index + 1).to_string());
            let text = change.value().trim_end_matches(['\r', '\n']);
            let text = visible_code(&text[..text.floor_char_boundary(MAX_SHOWN)]);
            lines.push(StyledLine::new(Role::Faint, format!("{number:>4} ")).then(role, format!("{sign} {text}")));
        }
    }
    lines
}

impl VersionsPopup {
    /// `None` if none of them differs from the present text.
    pub fn new(present: String, mut versions: Vec<EarlierVersion>) -> Option<VersionsPopup> {
        versions.retain(|version| version.text != present);
        let (list, area, difference_area) = Default::default();
        (!versions.is_empty()).then_some(VersionsPopup {
            present,
            versions,
            list,
            difference: None,
            top: 0,
            area,
            difference_area,
        })
    }
}

impl Popup for VersionsPopup {
    fn handle(&mut self, input: &Input, _: Scene, effects: &mut Effects) -> Reply {
        let scrolls = matches!(input.code(), Some(KeyCode::PageUp | KeyCode::PageDown))
            || matches!(*input, Input::Mouse(Pointer::Wheel(_), position) if self.difference_area.contains(position));
        if let Some(rows) = rows_moved(input, self.difference_area.height.into(), false).filter(|_| scrolls) {
            self.top = self.top.saturating_add_signed(rows);
            return Reply::Stay;
        }
        match self.list.handle(input, self.versions.len(), true) {
            Some(ListEvent::Moved | ListEvent::Clicked) => Reply::Stay,
            None if !input.is(ENTER) => unused(input, self.area),
            _ => {
                effects.push(CodeEffect::Restore(self.versions.swap_remove(self.list.chosen).text));
                Reply::Done
            }
        }
    }

    fn arrange(&mut self, context: Context) {
        self.area = context.layout.centred(120, 60);
        let mut inside = inside_popup(self.area);
        self.list.arrange(take_top(&mut inside, LIST_ROWS.min(self.versions.len() as u16)), self.versions.len());
        take_top(&mut inside, 1);
        self.difference_area = inside;
        let wanted = (self.list.chosen, inside.width);
        if self.difference.as_ref().is_none_or(|(known, _)| *known != wanted) {
            let lines = difference(&self.present, &self.versions[self.list.chosen].text);
            (self.difference, self.top) =
                (Some((wanted, lines.iter().flat_map(|line| wrap_styled(line, inside.width)).collect())), 0);
        }
        let rows = self.difference.as_ref().map_or(0, |(_, rows)| rows.len());
        self.top = self.top.min(rows.saturating_sub(inside.height.into()));
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, tab, .. }: Scene) {
        let (locale, area) = (context.locale, self.difference_area);
        canvas.popup(self.area, &format!("{} · {}", Msg::CommandVersions.get(locale), tab.name()));
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let version = &self.versions[index];
            let reason = match version.reason {
                Reason::Found => Msg::VersionFound,
                Reason::Saved => Msg::VersionSaved,
                Reason::Ran => Msg::VersionRan,
            };
            canvas.write_right(
                &mut row,
                &phrase!(MatchingLines, count = version.text.lines().count()).render(locale),
                Slot::Faint,
            );
            canvas.write(
                &mut row,
                &format!("{:20}{}", how_long_ago(version.age).render(locale), reason.get(locale)),
                Slot::Popup,
            );
        });
        let Some((_, rows)) = self.difference.as_ref().filter(|_| !area.is_empty()) else { return };
        canvas.rule(Rect { y: area.y - 1, height: 1, ..area }, Msg::VersionLegend.get(locale), Slot::Faint);
        for (line, row) in rows[self.top..].iter().zip(area.rows()) {
            canvas.styled(row, line);
        }
        canvas.scrollbar(area, self.top, rows.len());
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let [down, page] = [KeyCode::Down, KeyCode::PageDown].map(Key::plain);
        vec![(ENTER, Msg::BarRestore), (down, Msg::BarOlder), (page, Msg::BarMore), (ESCAPE, Msg::BarClose)]
    }
}
