//! The debugger's panes: the call stack, and the variables of the chosen frame.

use ratatui::layout::{Margin, Rect};

use crate::locale::{Msg, phrase};
use crate::runner::{Standstill, VariableRow, Variables};
use crate::source::Span;
use crate::tui::command::Command;
use crate::tui::effect::{Effect, Effects, RunEffect};
use crate::tui::key::{Input, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_top};
use crate::tui::widgets::{Canvas, Context, List, ListEvent, width_of};

#[derive(Default)]
pub struct InspectorPane {
    variables: Variables,
    frames: List,
    rows: List,
    /// This pause has not been shown yet.
    is_fresh: bool,
}

fn beneath_title(mut area: Rect) -> Rect {
    take_top(&mut area, 1);
    area.inner(Margin::new(1, 0))
}

fn draw_title(canvas: &mut Canvas, area: Rect, title: &str, has_focus: bool) {
    canvas.rule(
        Rect { height: area.height.min(1), ..area },
        title,
        if has_focus { Slot::ActiveTab } else { Slot::Strong },
    );
}

impl InspectorPane {
    /// For another run, which has the same watches.
    pub fn reset(&mut self) {
        *self = InspectorPane { variables: Variables::watching(self.variables.watches()), ..InspectorPane::default() };
    }

    pub fn add_watch(&mut self, expression: String, standstill: Option<Standstill>) {
        self.variables.add_watch(expression, standstill);
        self.rows.chosen = self.variables.watches().count();
    }

    pub fn clear_watches(&mut self, standstill: Option<Standstill>) {
        self.variables.remove_watch(None, standstill);
    }

    pub fn begin_pause(&mut self, standstill: Standstill) {
        (self.frames.chosen, self.is_fresh) = (0, true);
        self.variables.begin_pause(standstill);
    }

    /// Counted from the innermost.
    pub fn chosen_frame(&self) -> usize {
        self.frames.chosen
    }

    pub fn chosen_variable(&self) -> Option<&VariableRow> {
        self.variables.rows().get(self.rows.chosen)
    }

    /// A key, for whichever of the two has the focus. Says whether it was for them.
    pub fn handle(
        &mut self,
        input: &Input,
        focus: Pane,
        standstill: Option<Standstill>,
        effects: &mut Effects,
    ) -> bool {
        match (input.code(), standstill) {
            (Some(KeyCode::Tab), _) => {
                effects.push(Effect::Focus(if focus == Pane::Stack { Pane::Variables } else { Pane::Stack }))
            }
            (Some(KeyCode::Backspace), _) if focus == Pane::Variables => effects.push(Command::ValueOrigin),
            (Some(KeyCode::F(_) | KeyCode::Esc), _) => return false,
            (None, _) if matches!(input, Input::Key(_)) => return false,
            (_, Some(standstill)) => self.handle_in(focus, input, standstill, effects),
            (_, None) => {}
        }
        true
    }

    pub fn handle_in(&mut self, pane: Pane, input: &Input, standstill: Standstill, effects: &mut Effects) {
        if pane == Pane::Stack {
            if self.frames.handle(input, standstill.machine.depth(), true).is_some() {
                self.rows.chosen = 0;
                self.variables.show_frame(standstill, self.frames.chosen);
                effects.push(RunEffect::RevealFrame);
            }
            return;
        }
        if input.code() == Some(KeyCode::Delete) {
            return self.variables.remove_watch(Some(self.rows.chosen), Some(standstill));
        }
        let event = self.rows.handle(input, self.variables.rows().len(), true);
        let toggles = matches!(event, Some(ListEvent::Clicked | ListEvent::Activated))
            || input.code() == Some(KeyCode::Enter)
            || *input == Input::Text(' ');
        let unfolds = match (input.code(), self.variables.rows().get(self.rows.chosen).and_then(|row| row.fold)) {
            (Some(KeyCode::Right), _) => true,
            (Some(KeyCode::Left), _) => false,
            (_, Some(is_open)) if toggles => !is_open,
            _ => return,
        };
        self.rows.chosen = self.variables.set_fold(standstill, self.rows.chosen, unfolds);
    }

    pub fn arrange(&mut self, context: Context, standstill: Option<Standstill>) {
        let Some(standstill) = standstill.filter(|_| !context.layout.variables.is_empty()) else { return };
        self.frames.arrange(beneath_title(context.layout.stack), standstill.machine.depth());
        // Unless the user is moving through them, what has just changed is what stays in view.
        if let Some(changed) = self.variables.rows().iter().position(|row| row.has_changed)
            && context.focus != Pane::Variables
            && std::mem::take(&mut self.is_fresh)
        {
            self.rows.chosen = changed;
        }
        if !self.variables.rows().is_empty() {
            self.rows.arrange(beneath_title(context.layout.variables), self.variables.rows().len());
        }
    }

    /// `line_of` gives a place's line as it is now, after any edits.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        context: Context,
        standstill: Option<Standstill>,
        line_of: impl Fn(Span) -> Option<usize>,
    ) {
        let Context { layout, focus, locale, .. } = context;
        if layout.variables.is_empty() {
            return;
        }
        let function = standstill.as_ref().and_then(|standstill| standstill.machine.function_name(self.frames.chosen));
        let title = function.map_or_else(|| Msg::Variables.into(), |name| phrase!(VariablesOf, name = name));
        draw_title(canvas, layout.stack, Msg::CallStack.get(locale), focus == Pane::Stack);
        draw_title(canvas, layout.variables, &title.render(locale), focus == Pane::Variables);
        let Some(standstill) = standstill else {
            canvas.write(&mut beneath_title(layout.stack), Msg::StateRunning.get(locale), Slot::Faint);
            return;
        };
        canvas.list(&self.frames, focus == Pane::Stack, |canvas, frame, mut row| {
            let machine = standstill.machine;
            let place = machine.next_statement().filter(|_| frame == 0).unwrap_or(machine.place(frame));
            if let Some(line) = line_of(place) {
                canvas.write_right(&mut row, &format!(" {}", phrase!(AtLine, line = line).render(locale)), Slot::Faint);
            }
            let is_chosen = frame == self.frames.chosen;
            canvas.write(&mut row, if is_chosen { "▶ " } else { "  " }, Slot::Success);
            canvas.write(&mut row, &standstill.frame_label(frame), if is_chosen { Slot::Strong } else { Slot::Text });
        });
        match self.variables.rows() {
            [] => _ = canvas.write(&mut beneath_title(layout.variables), Msg::NoVariablesYet.get(locale), Slot::Faint),
            rows => canvas.list(&self.rows, focus == Pane::Variables, |canvas, index, place| {
                draw_variable(canvas, &rows[index], place)
            }),
        }
    }
}

/// `▸ int[] scores = [9, 7]`, as it would be declared.
fn draw_variable(canvas: &mut Canvas, row: &VariableRow, mut place: Rect) {
    if row.key.is_empty() {
        canvas.write(&mut place, &row.label, Slot::Faint);
        return;
    }
    let fold = row.fold.map_or("  ", |is_open| if is_open { "▾ " } else { "▸ " });
    let indent = " ".repeat((row.depth * 2).min(usize::from(place.width / 3)));
    canvas.write(&mut place, &format!("{indent}{fold}"), Slot::Accent);
    let is_element = row.label.starts_with('[');
    let note = if row.note.is_empty() { String::new() } else { format!(" ({})", row.note) };
    // The type goes before a note leaves no room for a short value.
    let beside_note = if note.is_empty() { 0 } else { width_of(&row.value).min(16) };
    let needed = width_of(&row.ty) + width_of(&row.label) + width_of(&note) + 6 + beside_note;
    if !is_element && !row.ty.is_empty() && needed < usize::from(place.width) {
        canvas.write(&mut place, &format!("{} ", row.ty), Slot::Type);
    }
    canvas.write(&mut place, &row.label, Slot::Text);
    canvas.write(&mut place, &note, Slot::Accent);
    if row.is_trouble {
        canvas.write(&mut place, &format!(": {}", row.value), Slot::Faint);
    } else if !row.value.is_empty() {
        canvas.write(&mut place, " = ", Slot::Faint);
        canvas.write(&mut place, &row.value, if row.has_changed { Slot::Changed } else { Slot::Text });
    }
}
