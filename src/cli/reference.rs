//! The commands that describe the product: `explain`, `completions`, `man` and `help`.

use clap::ArgMatches;
use clap_complete::Shell;

use super::{CommonOptions, Outcome, Status, arguments, output};
use crate::diagnostic::{self, Code, Role, StyledLine};
use crate::lang::Language;
use crate::locale::{Msg, phrase};

pub fn explain(matches: &ArgMatches, CommonOptions { locale, .. }: CommonOptions) -> Outcome {
    let lines = match arguments::word(matches, "code") {
        "" => {
            let mut codes: Vec<Code> = Code::all().collect();
            codes.sort_by_key(|code| code.id());
            let line = |code: Code| {
                StyledLine::new(Role::Strong, code.id())
                    .then(Role::Plain, format!("  {}", code.entry().about.get(locale)))
            };
            codes.into_iter().map(line).collect()
        }
        id => {
            let code = Code::from_id(id).ok_or_else(|| phrase!(UnknownCode, code = id))?;
            diagnostic::explain(code, Language::of_examples(code).name, locale)
        }
    };
    output::print_lines(&lines).map(|()| Status::Fine)
}

pub fn completions(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let mut script = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut arguments::command(options.locale), "typesty", &mut script);
    }
    output::print(script).map(|()| Status::Fine)
}

/// One page: the program, then each command's own synopsis and options.
pub fn manual(options: CommonOptions) -> Outcome {
    let mut command = arguments::command(options.locale);
    command.build();
    let mut page = Vec::new();
    let mut render = || {
        let main = clap_mangen::Man::new(command.clone());
        main.render_title(&mut page)?;
        main.render_name_section(&mut page)?;
        main.render_synopsis_section(&mut page)?;
        main.render_options_section(&mut page)?;
        for subcommand in command.get_subcommands() {
            let mut section = Vec::new();
            let man = clap_mangen::Man::new(subcommand.clone());
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            let body = String::from_utf8_lossy(&section).replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
            page.extend(format!(".SH \"typesty {}\"\n{body}", subcommand.get_name()).bytes());
        }
        main.render_extra_section(&mut page)
    };
    render().or_else(|error| output::write_failure(&error))?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for (stock, own) in [("NAME", Msg::ManName), ("SYNOPSIS", Msg::ManSynopsis), ("EXTRA", Msg::ManExitStatus)] {
        page = page.replace(&format!(".SH {stock}\n"), &format!(".SH {}\n", own.get(options.locale)));
    }
    output::print(page).map(|()| Status::Fine)
}

pub fn help(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let mut command = arguments::command(options.locale);
    command.build();
    let page = match arguments::word(matches, "command") {
        "" => command.render_help(),
        name => {
            command.find_subcommand_mut(name).ok_or_else(|| phrase!(UsageUnexpected, argument = name))?.render_help()
        }
    };
    output::print(page.to_string()).map(|()| Status::Fine)
}
