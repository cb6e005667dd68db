//! Putting the screen together. Scrolling and placing happen in `arrange`, so that `draw` changes nothing.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::App;
use crate::editor::Reveal;
use crate::tui::panes::Decorations;
use crate::tui::panes::bars::{Situation, draw_keys, draw_status};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::Pane;
use crate::tui::widgets::{Canvas, Drawn};

impl App {
    pub(super) fn resize(&mut self, screen: Rect) {
        self.desk.layout.screen = screen;
        self.workspace.tab_mut().view.reveal(Reveal::Surroundings);
        self.arrange();
    }

    pub(super) fn arrange(&mut self) {
        self.desk.arrange(self.runs.inspection());
        if !self.desk.popups.is_empty() || self.desk.focus != Pane::Code {
            self.code.close_menu();
        }
        self.code.close_stale_menu(self.workspace.tab());
        self.message.set_run_outdated(self.runs.is_outdated(self.workspace.tab()));
        let more_rows = self.message.arrange(self.desk.context(), self.desk.notice(), &self.code, self.workspace.tab());
        // Beneath a popup, only a notice is news.
        if self.desk.popups.is_empty() || self.desk.notice().is_some() {
            self.desk.layout.lengthen_message(more_rows, self.desk.front == Pane::Console);
        }
        let mut popups = std::mem::take(&mut self.desk.popups);
        let context = self.desk.context();
        self.tab_bar.arrange(self.workspace.tabs(), self.workspace.active(), context.layout.tabs);
        let active = self.workspace.active();
        self.code.arrange(self.workspace.tabs_mut(), active, context);
        self.runs.arrange(context);
        if let Some(files) = &mut self.browser.pane {
            files.arrange(context);
        }
        for popup in &mut popups {
            popup.arrange(context);
        }
        self.desk.popups = popups;
    }

    pub(super) fn draw(&self, frame: &mut Buffer) -> Drawn {
        let (desk, scene) = (&self.desk, self.scene());
        let (context, tab) = (scene.context, scene.tab);
        let search_in = |pane: Pane| desk.popups.iter().find_map(|popup| popup.search_in(pane, tab));
        let mut canvas = Canvas::new(frame, &desk.preferences.theme, context.locale, desk.profile.charset);
        canvas.fill(context.layout.screen, Slot::Text);
        self.tab_bar.draw(&mut canvas);
        self.code.draw(&mut canvas, self.workspace.tabs(), self.workspace.active(), |shown| Decorations {
            paused: self.runs.paused_range(shown),
            rewrites: self.runs.rewrites(),
            search: search_in(Pane::Code),
            has_focus: context.focus == Pane::Code,
        });
        if let Some(files) = &self.browser.pane {
            files.draw(&mut canvas, context, tab.document.path());
        }
        canvas.divider(context.layout.divider);
        self.runs.draw(&mut canvas, context, &self.workspace, search_in(Pane::Console));
        draw_status(&mut canvas, context, tab);
        self.message.draw(&mut canvas, context);
        self.code.draw_menu(&mut canvas);
        for popup in &desk.popups {
            // What is beneath a popup shows no cursor and takes no clicks.
            canvas.drawn = Drawn::default();
            popup.draw(&mut canvas, scene);
        }
        let situation = match desk.popups.last() {
            Some(popup) => Situation::Popup(popup.keys()),
            None if self.code.chosen_completion().is_some() => Situation::Completing,
            None => Situation::Panes(self.runs.state_for_keys(desk.focus)),
        };
        draw_keys(&mut canvas, context, situation);
        canvas.drawn
    }
}
