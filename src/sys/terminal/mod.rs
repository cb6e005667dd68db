//! The terminal: what kind it is, its device, and the keys that it sends.

mod decoder;
mod profile;
#[cfg(any(windows, test))]
pub(super) mod records;
mod report;
mod sequence;

use decoder::Decoder;
pub use profile::{Charset, Family, Profile};
pub use report::{Key, KeyCode, MouseAction, Report};

pub use super::platform::device::{Device, IS_TRUE_COLOUR_BY_DEFAULT, Stream, enable_sequences};

/// What came of waiting for the keyboard.
pub enum Heard {
    Bytes(usize),
    Silence,
    HungUp,
}

/// Passes on each key, click and paste, until the terminal is gone.
pub fn listen(device: &Device, profile: &Profile, mut deliver: impl FnMut(Report)) {
    let mut deliver_all = |reports: Vec<Report>| {
        for report in reports {
            deliver(report);
        }
    };
    let (mut decoder, mut buffer) = (Decoder::new(profile), vec![0; 1 << 14]);
    loop {
        match device.read(&mut buffer, decoder.patience()) {
            Heard::Bytes(count) => deliver_all(decoder.feed(&buffer[..count])),
            Heard::Silence => deliver_all(decoder.give_up()),
            Heard::HungUp => break,
        }
    }
    while decoder.patience().is_some() {
        deliver_all(decoder.give_up());
    }
}
