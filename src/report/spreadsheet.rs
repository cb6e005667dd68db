//! CSV that a spreadsheet opens without taking any cell for a formula.

use std::borrow::Cow;

use crate::source::visible::visible;

/// Without it at the start of a file, Excel does not read UTF-8.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A cell on one line, with `'` before whatever could start a formula. A plain number stays a number.
pub fn guarded(cell: &str) -> Cow<'_, str> {
    let cell = visible(cell);
    if is_number(&cell) || !cell.split(';').any(starts_formula) {
        return cell;
    }
    // Where the decimal sign is a comma, as in Spain, a spreadsheet splits cells at `;`, quoted or not.
    let guard = |piece: &str| if starts_formula(piece) { format!("'{piece}") } else { piece.to_owned() };
    cell.split(';').map(guard).collect::<Vec<String>>().join(";").into()
}

fn starts_formula(text: &str) -> bool {
    let text = text.trim_start();
    // A quoted string is safe unless its quotes are taken for those of a cell.
    text.trim_start_matches('"').starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn is_number(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit()) && !text.starts_with('+') && text.parse::<f64>().is_ok()
}

pub fn csv<Row: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = Row>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        // Writing to memory cannot fail.
        let _ = writer.write_record(row.into_iter().map(|cell| guarded(cell.as_ref()).into_owned()));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_could_start_a_formula_becomes_text_and_numbers_stay() {
        for formula in ["=1+1", "+1", "-1+2", "@SUM(A1)", "  =A1", "-inf", "＝1", "\"=1\""] {
            assert_eq!(guarded(formula), format!("'{formula}"));
        }
        for harmless in ["", "-5", "-2.5e-7", "a = b;", "\"hola\"", "[-1, 2]"] {
            assert_eq!(guarded(harmless), harmless);
        }
        assert_eq!(guarded("a;=1+1;b"), "a;'=1+1;b");
        assert_eq!(guarded("\t=1\r=2"), "␉=1␍=2");
    }

    #[test]
    fn commas_and_quotes_are_quoted() {
        assert_eq!(csv([["a,b", "say \"x\""], ["=1", ""]]), "\"a,b\",\"say \"\"x\"\"\"\n'=1,\n");
    }
}
