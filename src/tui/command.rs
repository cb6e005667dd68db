//! The one table of commands, which feeds the keys, the palette, the help and the key bar.

use crate::locale::Msg;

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
        Close "close" CommandClose ["ctrl+w"],
        ReopenTab "reopen-tab" CommandReopenTab ["alt+t"],
        NextTab "next-tab" CommandNextTab ["ctrl+pagedown", "alt+."],
        PreviousTab "previous-tab" CommandPreviousTab ["ctrl+pageup", "alt+,"],
        PickTab "pick-tab" CommandPickTab ["alt+0"],
        Quit "quit" CommandQuit ["ctrl+q"],
    }
    GroupReports {
        Errors "errors" CommandErrors ["f2"],
        Ast "ast" CommandAst ["f3"],
        Symbols "symbols" CommandSymbols ["f4"],
        Tokens "tokens" CommandTokens [],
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
        GoToLine "go-to-line" CommandGoToLine ["ctrl+g"],
        GoToDefinition "go-to-definition" CommandGoToDefinition ["f12"],
        GoBack "go-back" CommandGoBack ["alt+left", "shift+f12"],
        GoToBracket "go-to-bracket" CommandGoToBracket ["alt+m"],
    }
    GroupDebug {
        StepInto "step-into" CommandStepInto ["f7"],
        StepOver "step-over" CommandStepOver ["f8"],
        StepOut "step-out" CommandStepOut ["shift+f8"],
        ToggleBreakpoint "toggle-breakpoint" CommandToggleBreakpoint ["f9"],
        ClearBreakpoints "clear-breakpoints" CommandClearBreakpoints [],
        RunToCursor "run-to-cursor" CommandRunToCursor ["shift+f9"],
        Pause "pause" CommandPause ["shift+f7"],
        Inspect "inspect" CommandInspect ["ctrl+t"],
    }
    GroupView {
        ToggleWrap "toggle-wrap" CommandToggleWrap ["alt+z"],
        PickLanguage "pick-language" CommandPickLanguage [],
        PickTheme "pick-theme" CommandPickTheme [],
        PickLocale "pick-locale" CommandPickLocale [],
        Redraw "redraw" CommandRedraw [],
    }
    GroupEditor {
        Palette "palette" CommandPalette ["ctrl+p"],
        Help "help" CommandHelp ["f1"],
        OpenSettings "open-settings" CommandOpenSettings [],
        Suspend "suspend" CommandSuspend [],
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
            || matches!(self, Command::Undo | Command::Redo | Command::GoToLine)
    }
}
