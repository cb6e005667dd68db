//! The manual and the examples, built into the program from `docs/` and `examples/`.

mod blocks;

pub use blocks::{Block, Page};

use crate::lang::Language;
use crate::locale::Locale;

macro_rules! page {
    ($name:literal) => {
        [include_str!(concat!("../../../docs/", $name)), include_str!(concat!("../../../docs/es/", $name))]
    };
}

macro_rules! examples {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../examples/", $name)))),*]
    };
}

/// Each program's file name and text.
pub static EXAMPLES: &[(&str, &str)] = examples!(
    "notas.ty",
    "primes.ty",
    "change.tw",
    "cifrado.tw",
    "bits.tokke",
    "matrices.tokke",
    "mediana.eula",
    "stack.eula",
    "bisiestos.beta",
    "diamond.beta"
);

pub fn reference(language: &Language, locale: Locale) -> Page {
    let translations = match language.id {
        "tokke" => page!("tokke.md"),
        "eulang" => page!("eulang.md"),
        "beta" => page!("beta.md"),
        _ => page!("typesty.md"),
    };
    Page::parse(translations[locale as usize])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::LANGUAGES;

    #[test]
    fn every_example_is_built_in() {
        let mut built_in: Vec<&str> = EXAMPLES.iter().map(|&(_, text)| text).collect();
        let examples = crate::testing::examples();
        let mut on_disk: Vec<&str> = examples.iter().map(|example| example.source.text.as_str()).collect();
        built_in.sort_unstable();
        on_disk.sort_unstable();
        assert_eq!(built_in, on_disk);
    }

    #[test]
    fn every_keyword_and_built_in_leads_somewhere_in_both_locales() {
        for (language, locale) in LANGUAGES.iter().flat_map(|language| Locale::ALL.map(|locale| (language, locale))) {
            let page = reference(language, locale);
            let built_ins = language.builtins().filter_map(|(signature, _)| signature.split('(').next());
            let missing: Vec<&str> =
                language.keywords().chain(built_ins).filter(|word| page.block_about(word).is_none()).collect();
            assert_eq!(missing, [""; 0], "{} {locale:?}", language.id);
        }
    }

    #[test]
    fn a_word_leads_to_its_row_in_a_table_before_any_mention() {
        let page = Page::parse(
            "Use `len` often.\n\n```ty\nlength(v);\n```\n\n| Name | Does |\n|---|---|\n| `size` | as `length` |\n| `length(v)` | counts |",
        );
        assert_eq!(
            ["LENGTH", "len", "v", "often", "nothing"].map(|word| page.block_about(word)),
            [Some(4), Some(0), Some(4), Some(0), None]
        );
    }
}
