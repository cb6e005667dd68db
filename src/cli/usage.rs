//! Says what is wrong with a command line, in the user's language. `clap` itself speaks only English.

use clap::error::{ContextKind, ErrorKind};

use super::{Status, output};
use crate::locale::{Locale, Msg, phrase};

pub fn report(error: &clap::Error, locale: Locale) -> Status {
    if !error.use_stderr() {
        let _ = output::print_help(&error.render());
        return Status::Fine;
    }
    let context = |kind: ContextKind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let argument =
        context(ContextKind::InvalidArg).or_else(|| context(ContextKind::InvalidSubcommand)).unwrap_or_default();
    let problem = match (error.kind(), context(ContextKind::InvalidValue), context(ContextKind::ValidValue)) {
        (ErrorKind::MissingRequiredArgument, ..) => phrase!(UsageMissing, argument = argument),
        (ErrorKind::InvalidValue, None, _) => phrase!(UsageNeedsValue, argument = argument),
        (_, Some(value), Some(choices)) => phrase!(UsageBadChoice, value = value, choices = choices),
        (ErrorKind::ValueValidation, Some(value), None) => phrase!(UsageBadNumber, value = value, argument = argument),
        (ErrorKind::ArgumentConflict, ..) => {
            phrase!(UsageConflict, argument = &argument, other = context(ContextKind::PriorArg).unwrap_or_default())
        }
        _ => match context(ContextKind::SuggestedArg) {
            Some(meant) => phrase!(UsageMisspelt, argument = argument, meant = meant),
            None => phrase!(UsageUnexpected, argument = argument),
        },
    };
    output::complain(&problem, locale);
    output::remark(&Msg::UsageSeeHelp.into(), locale);
    Status::Usage
}
