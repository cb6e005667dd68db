//! The message line.

use ratatui::layout::Rect;

use crate::diagnostic::{Role, StyledLine};
use crate::ide::{self, Signature};
use crate::locale::{Locale, Msg, phrase};
use crate::source::visible::shorten;
use crate::tui::command::Command;
use crate::tui::panes::CodePane;
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_bottom, take_left, take_top};
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Button, Canvas, Context, width_of};

/// More would hide the code.
const MAX_ROWS: usize = 6;

pub struct Notice {
    pub role: Role,
    pub text: String,
}

#[derive(Default)]
enum Content {
    #[default]
    Nothing,
    /// With the offer of a fix, if there is one.
    Prose(StyledLine, Option<String>),
    Signature(Signature),
}

/// A notice, else the chosen completion, else the call being typed, else the cursor's line's error, else what the
/// name at the cursor is.
#[derive(Default)]
pub struct MessageLine {
    content: Content,
    rows: Vec<StyledLine>,
    /// The tab has been edited since its paused program started, which one more row says.
    is_run_outdated: bool,
}

fn content(context: Context, notice: Option<&Notice>, code: &CodePane, tab: &Tab) -> Content {
    let locale = context.locale;
    let described = |declaration: &str, about: Msg| {
        let text = format!("{declaration} · {}", about.get(locale));
        Content::Prose(
            StyledLine::new(Role::Faint, shorten(&text, context.layout.message.width.saturating_sub(1).into())),
            None,
        )
    };
    if let Some(notice) = notice {
        return Content::Prose(StyledLine::new(notice.role, &notice.text), None);
    }
    if let Some(item) = code.chosen_completion() {
        return described(if item.detail.is_empty() { &item.word } else { &item.detail }, item.about);
    }
    if context.focus != Pane::Code {
        return Content::Nothing;
    }
    if let Some(signature) = code.is_typing(tab).then(|| tab.signature()).flatten() {
        return Content::Signature(signature);
    }
    if let Some(diagnostic) = tab.diagnostic_at_cursor() {
        let line = StyledLine::new(
            if diagnostic.is_error() { Role::Error } else { Role::Warning },
            diagnostic.message(locale),
        );
        let offer = (!diagnostic.fixes.is_empty())
            .then(|| phrase!(HasFix, key = context.key_or_palette(Command::QuickFix)).render(locale));
        return Content::Prose(line.then(Role::Faint, format!(" {}", diagnostic.hint(locale))), offer);
    }
    if let Some(condition) = tab.document.breakpoint_condition(tab.cursor_line()) {
        let text = phrase!(PausesWhen, condition = condition).render(locale);
        return Content::Prose(StyledLine::new(Role::Faint, text), None);
    }
    let name = tab.current_analysis().and_then(|analysis| ide::describe(analysis, tab.view.cursor()));
    name.map_or(Content::Nothing, |(declaration, about)| described(&declaration, about))
}

impl MessageLine {
    pub fn set_run_outdated(&mut self, is_outdated: bool) {
        self.is_run_outdated = is_outdated;
    }

    /// Gives the rows that it needs besides its own.
    pub fn arrange(&mut self, context: Context, notice: Option<&Notice>, code: &CodePane, tab: &Tab) -> u16 {
        self.content = content(context, notice, code, tab);
        self.rows.clear();
        if let Content::Prose(line, offer) = &self.content {
            let width = context.layout.message.width.saturating_sub(1);
            self.rows = wrap_styled(line, width);
            let last = self.rows.last().map_or(0, |row| width_of(&row.text()));
            if offer.as_ref().is_some_and(|offer| last + width_of(offer) + 2 > width.into()) {
                self.rows.push(StyledLine::default());
            }
        }
        self.rows.len().clamp(1, MAX_ROWS) as u16 - u16::from(!self.is_run_outdated)
    }

    pub fn draw(&self, canvas: &mut Canvas, context: Context) {
        let mut area = context.layout.message;
        (area.y, area.height) = (area.y - context.layout.overflow.height, area.height + context.layout.overflow.height);
        take_left(&mut area, 1);
        if self.is_run_outdated && (area.height > 1 || matches!(self.content, Content::Nothing)) {
            draw_restart_offer(canvas, take_top(&mut area, 1), context);
        }
        for (line, row) in self.rows.iter().zip(area.rows()) {
            canvas.styled(row, line);
        }
        match &self.content {
            Content::Signature(signature) => draw_signature(canvas, signature, area, context.locale),
            Content::Prose(_, Some(offer)) => {
                let written = canvas.write_right(&mut take_bottom(&mut area, 1), &format!(" {offer} "), Slot::Key);
                canvas.button(written, Button::Command(Command::QuickFix));
            }
            Content::Prose(..) | Content::Nothing => {}
        }
    }
}

fn draw_restart_offer(canvas: &mut Canvas, mut row: Rect, context: Context) {
    let offer = phrase!(OfferRestart, key = context.key_or_palette(Command::Restart)).render(context.locale);
    let written = canvas.write_right(&mut row, &format!(" {offer} "), Slot::Key);
    canvas.button(written, Button::Command(Command::Restart));
    canvas.write(&mut row, Msg::EditedSinceRun.get(context.locale), Slot::Warning);
}

fn draw_signature(canvas: &mut Canvas, signature: &Signature, mut row: Rect, locale: Locale) {
    let label = &signature.label;
    let current = signature.current.map_or(0..0, |index| signature.parameters[index].clone());
    // What comes before the current parameter gives way to it.
    let room = usize::from(row.width).saturating_sub(width_of(&label[current.clone()]) + 1);
    let mut starts = label[..current.start].char_indices().map(|(offset, _)| offset);
    let start = starts.find(|&start| label[start..current.start].chars().count() <= room).unwrap_or(current.start);
    canvas.write(&mut row, &label[start..current.start], Slot::Faint);
    let marked = canvas.write(&mut row, &label[current.clone()], Slot::Strong);
    canvas.underline(marked);
    canvas.write(&mut row, &format!("{} · {}", &label[current.end..], signature.about.get(locale)), Slot::Faint);
}
