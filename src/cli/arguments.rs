//! The command line's grammar. It is built at run time, because its help comes in two languages.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use crate::lang::LANGUAGES;
use crate::locale::{Locale, Msg, Phrase};
use crate::report::{Format, Subject};
use crate::runner::Budget;
use crate::vm::Engine;

/// `--locale` is looked for first, so that it also applies to help and to complaints about the other arguments.
pub fn chosen_locale(words: &[OsString]) -> Option<Locale> {
    let words: Vec<&str> =
        words.iter().map(|word| word.to_str().unwrap_or("")).take_while(|&word| word != "--").collect();
    let value = |(index, &word): (usize, &&str)| match word.strip_prefix("--locale")? {
        "" => words.get(index + 1).and_then(|id| Locale::from_id(id)),
        rest => Locale::from_id(rest.strip_prefix('=')?),
    };
    words.iter().enumerate().rev().find_map(value)
}

/// Lists the options of every command after a command's own.
const LAST: usize = 100;

struct Builder(Locale);

impl Builder {
    fn text(&self, message: Msg) -> &'static str {
        message.get(self.0)
    }

    fn command(&self, name: &'static str, summary: Msg, usage: Msg) -> Command {
        let template =
            format!("{{about-with-newline}}\n{}: {{usage}}\n\n{{all-args}}{{after-help}}", self.text(Msg::HelpUsage));
        Command::new(name)
            .about(self.text(summary))
            .override_usage(self.text(usage))
            .help_template(template)
            .disable_help_flag(true)
    }

    fn positional(&self, id: &'static str, value: Msg, help: Msg) -> Arg {
        let arg = Arg::new(id).value_name(self.text(value)).help(self.text(help)).required(true);
        arg.help_heading(self.text(Msg::HelpArguments)).hide_possible_values(true)
    }

    fn path(&self, value: Msg, help: Msg) -> Arg {
        self.positional("file", value, help).value_parser(value_parser!(PathBuf))
    }

    fn flag(&self, long: &'static str, help: Msg) -> Arg {
        Arg::new(long)
            .long(long)
            .help(self.text(help))
            .help_heading(self.text(Msg::HelpOptions))
            .action(ArgAction::SetTrue)
    }

    fn option(&self, long: &'static str, value: Msg, help: Msg) -> Arg {
        self.flag(long, help).action(ArgAction::Set).value_name(self.text(value)).overrides_with(long)
    }

    fn choice(&self, long: &'static str, values: impl IntoIterator<Item = &'static str>, help: Msg) -> Arg {
        let values: Vec<&str> = values.into_iter().collect();
        let arg = self.flag(long, help).action(ArgAction::Set).overrides_with(long).value_name(values.join("|"));
        arg.value_parser(PossibleValuesParser::new(values)).hide_possible_values(true)
    }

    fn mebibytes(&self, long: &'static str, help: Msg) -> Arg {
        self.option(long, Msg::ValueMebibytes, help).value_parser(value_parser!(u32).range(1..))
    }

    /// The last one counts, but the others are kept to be warned of.
    fn repeatable_file(&self, long: &'static str, help: Msg) -> Arg {
        let arg = self.flag(long, help).action(ArgAction::Append).value_name(self.text(Msg::ValueFile));
        arg.value_parser(value_parser!(PathBuf))
    }

    fn jobs(&self) -> Arg {
        self.option("jobs", Msg::ValueCount, Msg::HelpJobs).short('j').value_parser(value_parser!(u32).range(1..1025))
    }

    fn limits(&self, timeout: Msg) -> [Arg; 3] {
        let seconds = |text: &str| {
            let duration = text.parse::<f64>().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            duration.filter(|duration| !duration.is_zero()).ok_or("")
        };
        [
            self.option("timeout", Msg::ValueSeconds, timeout).value_parser(seconds),
            self.mebibytes("max-memory", Msg::HelpMaxMemory),
            self.choice("engine", Engine::ALL.map(Engine::id), Msg::HelpEngine),
        ]
    }

    fn subcommands(&self) -> Vec<Command> {
        let source = || self.path(Msg::ValueFile, Msg::HelpSource);
        vec![
            self.command("run", Msg::HelpRun, Msg::UsageRun)
                .args([source(), self.flag("keep-going", Msg::HelpKeepGoing)])
                .args(self.limits(Msg::HelpTimeout))
                .arg(self.mebibytes("max-output", Msg::HelpRunMaxOutput)),
            self.command("check", Msg::HelpCheck, Msg::UsageCheck)
                .args([source().num_args(1..), self.choice("format", ["text", "json"], Msg::HelpFormat)]),
            self.command("fix", Msg::HelpFix, Msg::UsageFix).arg(source().num_args(1..)),
            self.command("fmt", Msg::HelpFmt, Msg::UsageFmt)
                .args([source().num_args(1..), self.flag("check", Msg::HelpFmtCheck)]),
            self.command("repl", Msg::HelpRepl, Msg::UsageRepl)
                .arg(self.path(Msg::ValueFile, Msg::HelpReplFile).required(false)),
            // Some clients add `--stdio` to every server's command.
            self.command("lsp", Msg::HelpLsp, Msg::UsageLsp).arg(self.flag("stdio", Msg::HelpLsp).hide(true)),
            self.command("report", Msg::HelpReport, Msg::UsageReport).args([
                self.positional("subject", Msg::ValueReport, Msg::HelpSubject)
                    .value_parser([&Subject::ALL.map(Subject::id)[..], &["trace", "flow"]].concat()),
                source(),
                self.choice("format", Format::ALL.map(Format::id).into_iter().chain(["csv"]), Msg::HelpReportFormat),
                self.option("steps", Msg::ValueCount, Msg::HelpSteps)
                    .value_parser(value_parser!(u32).range(1..1_000_001)),
                self.option("function", Msg::ValueFunction, Msg::HelpFunction),
                self.option("output", Msg::ValuePath, Msg::HelpOutput).short('o').value_parser(value_parser!(PathBuf)),
            ]),
            self.command("test", Msg::HelpTest, Msg::UsageTest)
                .args([
                    self.path(Msg::ValuePath, Msg::HelpTestPaths).num_args(1..),
                    self.repeatable_file("expect", Msg::HelpExpect),
                    self.repeatable_file("input", Msg::HelpInput),
                    self.flag("exact", Msg::HelpExact),
                    self.flag("bless", Msg::HelpBless).conflicts_with("expect"),
                    self.choice("format", ["text", "json", "junit"], Msg::HelpFormat),
                    self.jobs(),
                ])
                .args(self.limits(Msg::HelpTestTimeout))
                .arg(self.mebibytes("max-output", Msg::HelpMaxOutput)),
            self.command("grade", Msg::HelpGrade, Msg::UsageGrade)
                .args([
                    self.positional("assignment", Msg::ValueAssignment, Msg::HelpAssignment)
                        .value_parser(value_parser!(PathBuf)),
                    self.path(Msg::ValuePath, Msg::HelpClass),
                    self.choice("format", super::grade::FORMATS, Msg::HelpFormat),
                    self.option("worksheet", Msg::ValueFile, Msg::HelpWorksheet)
                        .value_parser(value_parser!(PathBuf))
                        .conflicts_with("format"),
                    self.option("output", Msg::ValuePath, Msg::HelpOutput)
                        .short('o')
                        .value_parser(value_parser!(PathBuf)),
                    self.jobs(),
                ])
                .args(self.limits(Msg::HelpCaseTimeout))
                .arg(self.mebibytes("max-output", Msg::HelpMaxOutput)),
            self.command("explain", Msg::HelpExplain, Msg::UsageExplain)
                .arg(self.positional("code", Msg::ValueCode, Msg::HelpCode).required(false)),
            self.command("completions", Msg::HelpCompletions, Msg::UsageCompletions)
                .arg(self.positional("shell", Msg::ValueShell, Msg::HelpShell).value_parser(value_parser!(Shell))),
            self.command("man", Msg::HelpMan, Msg::UsageMan),
            self.command("help", Msg::HelpHelpCommand, Msg::UsageHelp)
                .arg(self.positional("command", Msg::ValueCommand, Msg::HelpCommand).required(false)),
        ]
    }
}

pub fn command(locale: Locale) -> Command {
    let builder = Builder(locale);
    builder
        .command("typesty", Msg::HelpAbout, Msg::UsageEditor)
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(builder.text(Msg::HelpExitStatus))
        .disable_version_flag(true)
        .disable_help_subcommand(true)
        .subcommand_help_heading(builder.text(Msg::HelpCommands))
        .subcommands(builder.subcommands())
        .args([
            builder.path(Msg::ValueFileAndLine, Msg::HelpFiles).required(false).num_args(1..),
            builder
                .choice("lang", LANGUAGES.iter().map(|language| language.id), Msg::HelpLang)
                .global(true)
                .display_order(LAST),
            builder.choice("locale", Locale::ALL.map(Locale::id), Msg::HelpLocale).global(true).display_order(LAST),
            builder.flag("help", Msg::HelpHelp).short('h').action(ArgAction::Help).global(true).display_order(LAST),
            builder.flag("version", Msg::HelpVersion).short('V').action(ArgAction::Version),
        ])
}

pub fn paths(matches: &ArgMatches) -> Vec<&PathBuf> {
    matches.get_many("file").into_iter().flatten().collect()
}

pub fn word<'a>(matches: &'a ArgMatches, id: &str) -> &'a str {
    matches.get_one::<String>(id).map_or("", String::as_str)
}

fn bytes(matches: &ArgMatches, id: &str) -> Option<usize> {
    matches.get_one::<u32>(id).map(|&mebibytes| (mebibytes as usize).saturating_mul(1 << 20))
}

pub fn budget(matches: &ArgMatches) -> Result<Budget, Phrase> {
    let engine = Engine::from_id(word(matches, "engine")).unwrap_or_default();
    engine.check()?;
    let mut budget = Budget { time: matches.get_one("timeout").copied(), engine, ..Budget::default() };
    budget.limits.memory_bytes = bytes(matches, "max-memory").unwrap_or(budget.limits.memory_bytes);
    budget.output_bytes = bytes(matches, "max-output");
    Ok(budget)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_is_consistent_in_both_locales() {
        for locale in Locale::ALL {
            command(locale).debug_assert();
        }
    }
}
