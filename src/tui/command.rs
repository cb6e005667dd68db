//! The one table of commands, which feeds the keys, the menus, the palette, the help and the key bar.

use crate::locale::{Locale, Msg};

macro_rules! commands {
    ($($group:ident { $($name:ident $id:literal $title:ident [$($key:literal),*],)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Command { $($($name,)*)* }

        pub static COMMANDS: &[Entry] = &[$($(
            Entry { command: Command::$name, id: $id, title: Msg::$title, group: Msg::$group, keys: &[$($key),*] },
        )*)*];
    };
}

pub struct Entry {
    pub command: Command,
    /// What `config.toml` calls it.
    pub id: &'static str,
    pub title: Msg,
    pub group: Msg,
    pub keys: &'static [&'static str],
}

commands! {
    GroupRun {
        Run "run" CommandRun ["f5", "ctrl+r"],
        RunAnyway "run-anyway" CommandRunAnyway ["shift+f5"],
        Stop "stop" CommandStop ["ctrl+k"],
        Repl "repl" CommandRepl ["alt+i"],
        CheckWork "check-work" CommandCheckWork ["alt+j"],
        SwitchPane "switch-pane" CommandSwitchPane ["f6"],
        ClearConsole "clear-console" CommandClearConsole ["alt+l"],
        CopyConsole "copy-console" CommandCopyConsole [],
        FindInConsole "find-in-console" CommandFindInConsole [],
        GrowConsole "grow-console" CommandGrowConsole ["alt+=", "alt++"],
        ShrinkConsole "shrink-console" CommandShrinkConsole ["alt+-"],
    }
    GroupFiles {
        New "new" CommandNew ["ctrl+n"],
        Open "open" CommandOpen ["ctrl+o"],
        Save "save" CommandSave ["ctrl+s"],
        SaveAs "save-as" CommandSaveAs ["alt+s"],
        SaveAll "save-all" CommandSaveAll [],
        Versions "versions" CommandVersions [],
        Close "close" CommandClose ["ctrl+w"],
        ReopenTab "reopen-tab" CommandReopenTab ["alt+t"],
        NextTab "next-tab" CommandNextTab ["ctrl+pagedown", "alt+."],
        PreviousTab "previous-tab" CommandPreviousTab ["ctrl+pageup", "alt+,"],
        PickTab "pick-tab" CommandPickTab ["alt+0"],
        NewFile "new-file" CommandNewFile [],
        NewFolder "new-folder" CommandNewFolder [],
        RenameFile "rename-file" CommandRenameFile [],
        DeleteFile "delete-file" CommandDeleteFile [],
        UndoDelete "undo-delete" CommandUndoDelete [],
        Quit "quit" CommandQuit ["ctrl+q"],
    }
    GroupReports {
        Errors "errors" CommandErrors ["f2"],
        Ast "ast" CommandAst ["f3"],
        Symbols "symbols" CommandSymbols ["f4"],
        Trace "trace" CommandTrace [],
        Tokens "tokens" CommandTokens [],
        Flowchart "flowchart" CommandFlowchart [],
        NextError "next-error" CommandNextError ["alt+n"],
        PreviousError "previous-error" CommandPreviousError ["alt+p"],
    }
    GroupEdit {
        Undo "undo" CommandUndo ["ctrl+z"],
        Redo "redo" CommandRedo ["ctrl+y"],
        Cut "cut" CommandCut ["ctrl+x"],
        Copy "copy" CommandCopy ["ctrl+c"],
        Paste "paste" CommandPaste ["ctrl+v"],
        SelectAll "select-all" CommandSelectAll ["ctrl+a"],
        Indent "indent" CommandIndent ["tab"],
        Outdent "outdent" CommandOutdent ["shift+tab"],
        ToggleComment "toggle-comment" CommandToggleComment ["ctrl+/", "alt+c"],
        DuplicateLine "duplicate-line" CommandDuplicateLine ["ctrl+d"],
        DeleteLine "delete-line" CommandDeleteLine ["ctrl+l"],
        MoveLineUp "move-line-up" CommandMoveLineUp ["alt+up"],
        MoveLineDown "move-line-down" CommandMoveLineDown ["alt+down"],
        Complete "complete" CommandComplete ["ctrl+space"],
        QuickFix "quick-fix" CommandQuickFix ["alt+q", "alt+enter"],
        Format "format" CommandFormat ["alt+f"],
        Rename "rename" CommandRename ["alt+r"],
    }
    GroupFind {
        Find "find" CommandFind ["ctrl+f"],
        Replace "replace" CommandReplace ["ctrl+e"],
        FindInFiles "find-in-files" CommandFindInFiles ["alt+g"],
        GoToLine "go-to-line" CommandGoToLine ["ctrl+g"],
        GoToDefinition "go-to-definition" CommandGoToDefinition ["f12"],
        GoBack "go-back" CommandGoBack ["alt+left", "shift+f12"],
        GoToBracket "go-to-bracket" CommandGoToBracket ["alt+m"],
    }
    GroupDebug {
        StepInto "step-into" CommandStepInto ["f7"],
        StepOver "step-over" CommandStepOver ["f8"],
        StepOut "step-out" CommandStepOut ["shift+f8"],
        StepBack "step-back" CommandStepBack ["alt+b"],
        RunBack "run-back" CommandRunBack [],
        ValueOrigin "value-origin" CommandValueOrigin [],
        StepExpression "step-expression" CommandStepExpression ["f11"],
        Restart "restart" CommandRestart ["alt+u"],
        ToggleBreakpoint "toggle-breakpoint" CommandToggleBreakpoint ["f9"],
        BreakpointCondition "breakpoint-condition" CommandBreakpointCondition ["alt+k"],
        ClearBreakpoints "clear-breakpoints" CommandClearBreakpoints [],
        Watch "watch" CommandWatch ["alt+w"],
        ClearWatches "clear-watches" CommandClearWatches [],
        RunToCursor "run-to-cursor" CommandRunToCursor ["shift+f9"],
        Pause "pause" CommandPause ["shift+f7"],
        Inspect "inspect" CommandInspect ["ctrl+t"],
    }
    GroupView {
        ToggleWrap "toggle-wrap" CommandToggleWrap ["alt+z"],
        Split "split" CommandSplit ["alt+v"],
        OtherView "other-view" CommandOtherView ["alt+o"],
        FileTree "file-tree" CommandFileTree ["alt+e"],
        PickLanguage "pick-language" CommandPickLanguage [],
        PickTheme "pick-theme" CommandPickTheme [],
        PickLocale "pick-locale" CommandPickLocale [],
        Redraw "redraw" CommandRedraw [],
    }
    GroupEditor {
        Menus "menus" CommandMenus ["f10"],
        Manual "manual" CommandManual ["alt+h", "shift+f1"],
        OpenExample "open-example" CommandOpenExample [],
        Palette "palette" CommandPalette ["ctrl+p"],
        Help "help" CommandHelp ["f1"],
        OpenSettings "open-settings" CommandOpenSettings [],
        Suspend "suspend" CommandSuspend [],
    }
}

pub struct Menu {
    pub title: Msg,
    groups: &'static [Msg],
}

pub static MENUS: [Menu; 5] = [
    Menu { title: Msg::MenuFile, groups: &[Msg::GroupFiles] },
    Menu { title: Msg::MenuEdit, groups: &[Msg::GroupEdit, Msg::GroupFind] },
    Menu { title: Msg::MenuView, groups: &[Msg::GroupView, Msg::GroupReports] },
    Menu { title: Msg::MenuRun, groups: &[Msg::GroupRun, Msg::GroupDebug] },
    Menu { title: Msg::MenuHelp, groups: &[Msg::GroupEditor] },
];

impl Menu {
    pub fn entries(&self) -> impl Iterator<Item = &'static Entry> {
        let of_group = |&group: &Msg| COMMANDS.iter().filter(move |entry| entry.group == group);
        self.groups.iter().flat_map(of_group).filter(|entry| entry.command != Command::Menus)
    }
}

impl Entry {
    /// The other words that someone might look for it by, in every locale.
    pub fn synonyms(&self) -> String {
        let listed = |locale: Locale| {
            Msg::Synonyms.get(locale).lines().find_map(|line| line.strip_prefix(self.id)?.strip_prefix(" = "))
        };
        let words = Locale::ALL.into_iter().flat_map(|locale| [self.title.get(locale), listed(locale).unwrap_or("")]);
        words.collect::<Vec<&str>>().join(" ")
    }
}

impl Command {
    pub fn entry(self) -> &'static Entry {
        &COMMANDS[self as usize]
    }

    pub fn from_id(id: &str) -> Option<Command> {
        COMMANDS.iter().find(|entry| entry.id == id).map(|entry| entry.command)
    }

    pub fn changes_code(self) -> bool {
        self.entry().group == Msg::GroupEdit && !matches!(self, Command::Copy | Command::SelectAll)
    }

    /// Whether its key works with a popup open, which it then closes.
    pub fn passes_popups(self) -> bool {
        !matches!(self.entry().group, Msg::GroupEdit | Msg::GroupFind)
            || matches!(self, Command::Undo | Command::Redo | Command::GoToLine | Command::FindInFiles)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_in_one_menu_and_every_synonym_is_of_a_command() {
        assert_eq!(MENUS.iter().flat_map(Menu::entries).count(), COMMANDS.len() - 1);
        for line in Locale::ALL.into_iter().flat_map(|locale| Msg::Synonyms.get(locale).lines()) {
            assert!(Command::from_id(line.split(" = ").next().unwrap()).is_some(), "{line}");
        }
    }
}
