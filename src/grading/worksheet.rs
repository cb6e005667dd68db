//! Filling in Moodle's offline grading worksheet.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::formats::Gradebook;
use super::{Marks, read_companion};
use crate::locale::{Msg, Phrase, phrase};
use crate::report::{BYTE_ORDER_MARK, escape, guarded};
use crate::source::without_accents;

/// The headers, in English and Spanish, without accents or capitals.
const IDENTIFIER: [&str; 2] = ["identifier", "identificador"];
const GRADE: [&str; 2] = ["grade", "calificacion"];
const MAXIMUM: [&str; 2] = ["maximum grade", "calificacion maxima"];
const FEEDBACK: [&str; 2] = ["feedback comments", "comentarios de retroalimentacion"];

pub struct Worksheet {
    /// The headers first.
    rows: Vec<Vec<String>>,
    identifier: usize,
    grade: usize,
    maximum: usize,
    feedback: Option<usize>,
}

fn column(headers: &[String], names: [&str; 2]) -> Option<usize> {
    let plain = |header: &str| without_accents(header).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
    headers.iter().position(|header| names.contains(&plain(header).as_str()))
}

fn rows_of(text: &str, delimiter: u8) -> Vec<Vec<String>> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    // It is text already, and rows may differ in length, so no record can fail.
    reader.records().flatten().map(|record| record.iter().map(str::to_owned).collect()).collect()
}

/// With a decimal point or a decimal comma.
fn number_in(cell: &str) -> Option<f64> {
    cell.trim().replace(',', ".").parse().ok()
}

/// `100.00` or `100,00`, and its decimal separator, if it shows one.
fn maximum_of(cell: &str) -> Option<(f64, Option<char>)> {
    let value = number_in(cell).filter(|value| value.is_finite() && *value > 0.0)?;
    Some((value, cell.chars().find(|character| matches!(character, '.' | ','))))
}

impl Worksheet {
    pub fn read(path: &Path) -> Result<Worksheet, Phrase> {
        let text = read_companion(path).map_err(|error| error.describe(path))?.text;
        Worksheet::parse(&text)
            .map_err(|problem| phrase!(CannotRead, path = path.display().to_string(), reason = problem))
    }

    fn parse(text: &str) -> Result<Worksheet, Phrase> {
        // Excel may name its separator on a first line of its own.
        let text = text.strip_prefix("sep=").and_then(|rest| rest.split_once('\n')).map_or(text, |(_, rest)| rest);
        let has_identifier =
            |rows: &Vec<Vec<String>>| rows.first().is_some_and(|headers| column(headers, IDENTIFIER).is_some());
        let rows = b",;\t".iter().map(|&delimiter| rows_of(text, delimiter)).find(has_identifier);
        let missing = |header: Msg| phrase!(WorksheetLacksColumn, header = header);
        let rows = rows.ok_or_else(|| missing(Msg::HeaderIdentifier))?;
        let identifier = column(&rows[0], IDENTIFIER).unwrap_or_default();
        let grade = column(&rows[0], GRADE).ok_or_else(|| missing(Msg::HeaderGrade))?;
        let maximum = column(&rows[0], MAXIMUM).ok_or_else(|| missing(Msg::HeaderMaximum))?;
        let worksheet = Worksheet { identifier, grade, maximum, feedback: column(&rows[0], FEEDBACK), rows };
        for (number, row) in
            (1_usize..).zip(&worksheet.rows).skip(1).filter(|(_, row)| worksheet.participant(row).is_some())
        {
            let cell = row.get(maximum).map_or("", String::as_str);
            maximum_of(cell).ok_or_else(|| phrase!(WorksheetBadMaximum, row = number, found = cell))?;
        }
        Ok(worksheet)
    }

    /// The number in `Participant 123`.
    fn participant<'a>(&self, row: &'a [String]) -> Option<&'a str> {
        let cell = row.get(self.identifier)?.trim_end();
        Some(&cell[cell.trim_end_matches(|last: char| last.is_ascii_digit()).len()..])
            .filter(|number| !number.is_empty())
    }

    /// The worksheet as Moodle reads it, and what the teacher should know of those that it or the class lacks.
    pub fn fill(&self, book: &Gradebook) -> (String, Vec<Phrase>) {
        let by_id: rustc_hash::FxHashMap<&str, &Marks> =
            book.rows.iter().filter_map(|marks| Some((marks.id.as_deref()?, marks))).collect();
        let (mut writer, mut filled, mut absent) =
            (csv::WriterBuilder::new().flexible(true).from_writer(Vec::new()), FxHashSet::default(), 0_usize);
        let mut replaced = Vec::new();
        for (index, found) in self.rows.iter().enumerate() {
            let mut row = found.clone();
            match self.participant(&row).filter(|_| index > 0).map(|id| by_id.get_key_value(id)) {
                Some(Some((&id, marks))) => {
                    filled.insert(id);
                    self.fill_row(&mut row, book, marks);
                    replaced.extend(self.replacement(found, &row, marks));
                }
                Some(None) => absent += 1,
                None => {}
            }
            // Writing to memory cannot fail.
            let _ = writer.write_record(&row);
        }
        let unlisted = book.rows.iter().filter(|marks| marks.id.as_deref().is_none_or(|id| !filled.contains(id)));
        let mut remarks: Vec<Phrase> =
            unlisted.map(|marks| phrase!(NotInWorksheet, student = marks.student.as_str())).collect();
        remarks.extend(replaced);
        remarks.extend((absent > 0).then(|| phrase!(WorksheetRowsLeft, count = absent)));
        (format!("{BYTE_ORDER_MARK}{}", String::from_utf8_lossy(&writer.into_inner().unwrap_or_default())), remarks)
    }

    /// A grade that was there may have been given by hand.
    fn replacement(&self, found: &[String], filled: &[String], marks: &Marks) -> Option<Phrase> {
        let (old, new) = (found.get(self.grade)?.trim(), filled.get(self.grade)?.as_str());
        (Some(number_in(old)?) != number_in(new))
            .then(|| phrase!(GradeReplaced, student = marks.student.as_str(), old = old, new = new))
    }

    fn fill_row(&self, row: &mut Vec<String>, book: &Gradebook, marks: &Marks) {
        row.resize(row.len().max(self.rows[0].len()), String::new());
        let Some((maximum, separator)) = maximum_of(&row[self.maximum]) else { return };
        let most = book.assignment.max_score();
        let share = if most > 0.0 { marks.score() / most } else { 0.0 };
        // Rounding must not pass the maximum, which Moodle refuses.
        let grade = ((share * maximum * 100.0).round() / 100.0).min((maximum * 100.0 + 1e-6).floor() / 100.0);
        // Excel drops the decimals of `100,00`. Moodle reads a point in any language.
        row[self.grade] = format!("{grade:.2}").replace('.', &separator.unwrap_or('.').to_string());
        if let Some(feedback) = self.feedback {
            let lines: Vec<String> = book.feedback(marks).iter().map(|line| escape(&guarded(line))).collect();
            row[feedback] = lines.join("<br>");
        }
    }
}
