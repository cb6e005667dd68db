//! How many colours the terminal has, and the nearest one it can show. It is never asked: start-up must not wait.

use ratatui::style::Color;

use crate::sys::terminal::IS_TRUE_COLOUR_BY_DEFAULT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    None,
    Sixteen,
    Indexed,
    True,
}

pub const NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const CUBE: [u8; 6] = [0, 95, 135, 175, 215, 255];

impl Depth {
    pub fn detect() -> Depth {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        let is_unnamed = term.is_empty() && IS_TRUE_COLOUR_BY_DEFAULT;
        if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
            Depth::None
        } else if is_unnamed
            || matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit")
            || term.ends_with("-direct")
        {
            Depth::True
        } else if ["256", "kitty", "alacritty", "foot", "wezterm", "ghostty"].iter().any(|part| term.contains(part)) {
            Depth::Indexed
        } else {
            Depth::Sixteen
        }
    }

    pub fn nearest(self, colour: Color) -> Color {
        match (self, colour) {
            (Depth::None, _) => Color::Reset,
            (Depth::Indexed, Color::Rgb(red, green, blue)) => Color::Indexed(nearest_indexed([red, green, blue])),
            (Depth::Sixteen, Color::Rgb(red, green, blue)) => Color::Indexed(nearest_basic([red, green, blue])),
            _ => colour,
        }
    }
}

/// `#rrggbb`, one of the 16 names, or `default`.
pub fn parse(text: &str) -> Option<Color> {
    if let Some(digits) =
        text.strip_prefix('#').filter(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()))
    {
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        return Some(Color::Rgb(red, green, blue));
    }
    let (first, name) = text.strip_prefix("bright-").map_or((0, text), |name| (8, name));
    let named = NAMES.iter().position(|&known| known == name).map(|index| Color::Indexed(first + index as u8));
    named.or((text == "default").then_some(Color::Reset))
}

fn nearest_indexed(wanted: [u8; 3]) -> u8 {
    let value = |index: u8| match index {
        232.. => [8 + (index - 232) * 10; 3],
        _ => [36, 6, 1].map(|weight| CUBE[usize::from((index - 16) / weight % 6)]),
    };
    let distance =
        |&index: &u8| value(index).into_iter().zip(wanted).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>();
    (16..=255).min_by_key(distance).unwrap_or(16)
}

/// By hue, because the nearest by distance turns every soft colour grey.
fn nearest_basic(channels: [u8; 3]) -> u8 {
    let (low, high) = (channels.into_iter().min().unwrap_or(0), channels.into_iter().max().unwrap_or(0));
    if high - low < 48 {
        return [0, 8, 7, 15][[70, 170, 235].into_iter().filter(|&step| high >= step).count()];
    }
    let hue: u8 = channels
        .into_iter()
        .zip([1, 2, 4])
        .filter(|&(channel, _)| channel > low.midpoint(high))
        .map(|(_, bit)| bit)
        .sum();
    hue + if high > 215 { 8 } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_falls_back_step_by_step() {
        let red = parse("#ff0000").unwrap();
        let shown = [Depth::True, Depth::Indexed, Depth::Sixteen, Depth::None].map(|depth| depth.nearest(red));
        assert_eq!(shown, [red, Color::Indexed(196), Color::Indexed(9), Color::Reset]);
    }
}
