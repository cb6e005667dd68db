//! Reading an assignment's file. Its first mistake is an error, before anything runs.

use std::path::{Path, PathBuf};
use std::time::Duration;

use rustc_hash::FxHashSet;
use toml::de::DeTable;
use unicode_normalization::UnicodeNormalization;

use super::fields::{Fields, problem_at};
use super::{Action, Assignment, Case};
use crate::grading::{Comparison, read_companion};
use crate::lang::{LANGUAGES, Language, syntax_error_in};
use crate::locale::{Msg, Phrase, phrase};
use crate::runner::Budget;
use crate::source::visible::shorten;
use crate::source::{LineEnding, Source, composed, read_file};

const FORMAT: f64 = 1.0;
const DEFAULT_SECONDS: f64 = 2.0;
const DEFAULT_TOLERANCE: f64 = 1e-6;
const MAX_OUTPUT: usize = 16 << 20;
/// The most that a number of points, seconds or MiB may be.
const LARGEST: f64 = 1e6;

const KEYS: [&str; 6] = ["version", "name", "language", "timeout", "max_memory", "case"];
const CASE_KEYS: [&str; 12] = [
    "name",
    "call",
    "code",
    "expect",
    "expect_file",
    "input",
    "input_file",
    "points",
    "hidden",
    "compare",
    "tolerance",
    "prompts",
];

/// The assignment's folder, and the files in it that cases have named so far.
struct Files<'a> {
    folder: &'a Path,
    read: Vec<PathBuf>,
}

impl Assignment {
    pub fn read(path: &Path) -> Result<Assignment, Phrase> {
        let text = LineEnding::Lf.apply(&read_file(path).map_err(|error| error.describe(path))?.text);
        let source = &Source::new(path.display().to_string(), text);
        let document = DeTable::parse(&source.text).map_err(|error| syntax_error(source, error.span()))?;
        let fields = Fields { source, table: document.get_ref(), start: 0 };
        fields.number("version", Msg::WantedVersion, |version| version == FORMAT)?;
        fields.allow_only(&KEYS, (&CASE_KEYS, Msg::PlaceInCase))?;
        let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = fields.text("name")?.unwrap_or_else(stem);
        let language = fields.get("language", Msg::WantedLanguageId, |value| Language::from_id(value.as_str()?))?;
        let (budget, mut files) =
            (budget(&fields)?, Files { folder: path.parent().unwrap_or(Path::new("")), read: Vec::new() });
        let cases = cases(&fields, language, &mut files)?;
        Ok(Assignment { name, language, budget, cases, files: files.read })
    }
}

/// The parser's own words are English, and for programmers.
fn syntax_error(source: &Source, place: Option<std::ops::Range<usize>>) -> Phrase {
    let offset = place.map_or(0, |place| place.start).min(source.text.trim_end().len());
    let line = source.slice(source.line_span(source.line_of(offset as u32))).trim();
    let hint = match line {
        _ if line.contains(['“', '”', '‘', '’']) => Msg::TomlHintCurlyQuotes,
        _ if line.contains('\u{a0}') => Msg::TomlHintNoBreakSpace,
        _ if line.contains('\\') => Msg::TomlHintBackslash,
        _ if Language::from_extension(Path::new(&source.name)).is_some() => Msg::TomlHintProgram,
        _ if line.matches('"').count() % 2 == 1 => Msg::TomlHintSeveralLines,
        _ if line.matches('"').count() > 2 => Msg::TomlHintInnerQuotes,
        _ if line.contains(',') && !line.contains('"') => Msg::TomlHintDecimalPoint,
        _ if line.starts_with("hidden") || line.starts_with("prompts") => Msg::TomlHintSwitch,
        _ => Msg::TomlHintGeneral,
    };
    problem_at(source, offset, phrase!(TomlUnreadable, text = shorten(line, 60).into_owned(), hint = hint))
}

fn budget(fields: &Fields) -> Result<Budget, Phrase> {
    let seconds = fields.number("timeout", Msg::WantedSeconds, |seconds| (0.001..=LARGEST).contains(&seconds))?;
    let is_whole = |mebibytes: f64| (1.0..=LARGEST).contains(&mebibytes) && mebibytes.fract() == 0.0;
    let time = Some(Duration::from_secs_f64(seconds.unwrap_or(DEFAULT_SECONDS)));
    let mut budget = Budget { time, is_processor_time: true, output_bytes: Some(MAX_OUTPUT), ..Budget::default() };
    if let Some(mebibytes) = fields.number("max_memory", Msg::WantedMebibytes, is_whole)? {
        budget.limits.memory_bytes = (mebibytes as usize).saturating_mul(1 << 20);
    }
    Ok(budget)
}

fn cases(fields: &Fields, language: Option<&'static Language>, files: &mut Files) -> Result<Vec<Case>, Phrase> {
    let tables = fields.get("case", Msg::WantedCases, |value| {
        let own = |item: &'_ toml::Spanned<_>| item.span().start;
        let items = value.as_array()?.iter();
        items
            .map(|item| Some(Fields { source: fields.source, table: item.get_ref().as_table()?, start: own(item) }))
            .collect()
    })?;
    let tables: Vec<Fields> = tables.unwrap_or_default();
    if tables.is_empty() {
        return Err(fields.problem("case", Msg::NoCases));
    }
    let (mut cases, mut names) = (Vec::new(), FxHashSet::default());
    for (number, fields) in (1..).zip(&tables) {
        let case = case(fields, number, files)?;
        check_syntax(fields, &case.action, language)?;
        if !names.insert(case.name.clone()) {
            return Err(fields.problem("name", phrase!(CaseNameTaken, name = case.name)));
        }
        cases.push(case);
    }
    Ok(cases)
}

/// Or else every student would be blamed for it. With no language given, it has to be right in some language.
fn check_syntax(fields: &Fields, action: &Action, language: Option<&'static Language>) -> Result<(), Phrase> {
    let Some(code) = action.code() else { return Ok(()) };
    let fits_another = || language.is_none() && LANGUAGES.iter().any(|other| syntax_error_in(code, other).is_none());
    let Some(error) = syntax_error_in(code, language.unwrap_or(Language::default())).filter(|_| !fits_another()) else {
        return Ok(());
    };
    let key = if fields.has("call") { "call" } else { "code" };
    Err(fields.problem(key, phrase!(CaseCodeUnreadable, key = key, error = error.as_argument())))
}

fn case(fields: &Fields, number: usize, files: &mut Files) -> Result<Case, Phrase> {
    fields.allow_only(&CASE_KEYS, (&KEYS, Msg::PlaceBeforeCases))?;
    fields.at_most_one_of("call", "code")?;
    let written = |key: &str| {
        let text = fields.text(key)?;
        if text.as_ref().is_some_and(|text| text.trim().is_empty()) {
            return Err(fields.problem(key, phrase!(ValueEmpty, key = key)));
        }
        Ok(text)
    };
    let action = written("call")?.map(Action::Call).or(written("code")?.map(Action::Code));
    let expected = text_or_file(fields, "expect", files)?;
    let expected = expected.ok_or_else(|| fields.problem("expect", Msg::CaseExpectsNothing))?;
    Ok(Case {
        name: written("name")?.unwrap_or_else(|| format!("#{number}")),
        action: action.unwrap_or(Action::WholeProgram),
        input: text_or_file(fields, "input", files)?.unwrap_or_default(),
        comparison: comparison(fields, &expected)?,
        expected,
        prompts: fields.switch("prompts")?.unwrap_or(true),
        points: fields.number("points", Msg::WantedPoints, |points| (0.0..=LARGEST).contains(&points))?.unwrap_or(1.0),
        hidden: fields.switch("hidden")?.unwrap_or(false),
    })
}

/// The value of `key`, or the text of the file that `key_file` names, from the assignment's folder.
fn text_or_file(fields: &Fields, key: &str, files: &mut Files) -> Result<Option<String>, Phrase> {
    let file_key = &format!("{key}_file");
    fields.at_most_one_of(key, file_key)?;
    let text = match fields.get(file_key, Msg::WantedQuotedText, |value| value.as_str())? {
        // An assignment written on Windows is graded elsewhere too.
        Some(name) => {
            let name = name.replace('\\', "/");
            // macOS may have stored the accents of either name apart from their letters.
            let spellings =
                [name.nfd().collect(), composed(&name).into_owned()].map(|name: String| files.folder.join(name));
            let path = spellings.into_iter().find(|path| path.exists()).unwrap_or_else(|| files.folder.join(name));
            files.read.push(path.clone());
            Some(read_companion(&path).map_err(|error| fields.problem(file_key, error.describe(&path)))?.text)
        }
        None => fields.text(key)?,
    };
    Ok(text.map(|text| LineEnding::Lf.apply(&composed(&text))))
}

fn comparison(fields: &Fields, expected: &str) -> Result<Comparison, Phrase> {
    let tolerance = fields.number("tolerance", Msg::WantedTolerance, |tolerance| tolerance >= 0.0)?;
    let place = if fields.has("expect") { "expect" } else { "expect_file" };
    let comparison = fields.get("compare", Msg::WantedComparison, |value| {
        Some(match value.as_str()? {
            "lines" => Ok(Comparison::Lines),
            "exact" => Ok(Comparison::Exact),
            "words" => Ok(Comparison::Words),
            "numbers" => Ok(Comparison::Numbers { tolerance: tolerance.unwrap_or(DEFAULT_TOLERANCE) }),
            "contains" => Ok(Comparison::Contains),
            "regex" => Comparison::regex(expected).ok_or_else(|| fields.problem(place, Msg::RegexUnreadable)),
            _ => return None,
        })
    })?;
    let comparison = comparison.transpose()?.unwrap_or(Comparison::Lines);
    if tolerance.is_some() && !matches!(comparison, Comparison::Numbers { .. }) {
        return Err(fields.problem("tolerance", Msg::ToleranceUnused));
    }
    if comparison.finds_nothing_in(expected) {
        return Err(fields.problem(place, Msg::NothingToCompare));
    }
    Ok(comparison)
}
