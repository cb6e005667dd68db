mod broken;
mod properties;
mod style;

use crate::testing::analyse;
use crate::testing::exercise::check_formatting;

/// Checks rows of a text and what it becomes.
fn assert_formats(language: &str, is_whole: bool, rows: &[(&str, &str)]) {
    for &(text, wanted) in rows {
        let analysis = analyse(language, text);
        assert_eq!(super::format(&analysis, "\t").is_whole, is_whole, "{text}");
        assert_eq!(check_formatting(&analysis), wanted);
        assert_eq!(check_formatting(&analyse(language, wanted)), wanted);
    }
}
