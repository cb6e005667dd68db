//! Getting a copy to the clipboard of the user's own machine, which may be at the far end of SSH and tmux.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use base64::Engine;

use super::terminal::{Family, Profile};

/// Terminals drop a longer clipboard sequence, or print it.
const MAX_BYTES: usize = 1 << 20;
/// tmux drops a sequence of over 1 MiB, which this much text fills in Base64.
const MAX_BYTES_THROUGH_TMUX: usize = 786_000;

/// How far a copy got. No terminal says whether it took one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// It was sent to a terminal that is not known to refuse it.
    Sent,
    /// It is in tmux's own buffer, and tmux did not pass it on.
    KeptByTmux,
    /// It was sent through a tmux or screen that cannot be reached from here, and that drops it by default.
    UpToMultiplexer,
    TooLarge,
    /// The terminal has no clipboard that a program can set.
    Unsupported,
}

/// The OSC 52 sequence to send, if one is worth sending, and what will come of it.
pub fn sequence(text: &str, profile: &Profile) -> (Option<String>, Delivery) {
    let is_multiplexed = profile.is_in_tmux || profile.name.starts_with("tmux") || profile.name.starts_with("screen");
    if !is_multiplexed && (profile.family != Family::Common || profile.name.starts_with("putty")) {
        return (None, Delivery::Unsupported);
    }
    if text.len() > if is_multiplexed { MAX_BYTES_THROUGH_TMUX } else { MAX_BYTES } {
        return (None, Delivery::TooLarge);
    }
    let sequence = format!("\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(text));
    (Some(sequence), if is_multiplexed { Delivery::UpToMultiplexer } else { Delivery::Sent })
}

/// By default tmux drops a program's OSC 52, but sends its own. `None` if tmux did not take the text.
pub fn give_to_tmux(text: &str) -> Option<Delivery> {
    // `-w` came with tmux 3.2.
    if text.len() <= MAX_BYTES && tmux(&["load-buffer", "-w", "-"], text).is_ok() {
        return Some(if tmux_keeps_copies() { Delivery::KeptByTmux } else { Delivery::Sent });
    }
    tmux(&["load-buffer", "-"], text).ok().map(|_| Delivery::KeptByTmux)
}

/// `-w` succeeds even when tmux knows of no way to set the outer terminal's clipboard.
fn tmux_keeps_copies() -> bool {
    tmux(&["show-messages", "-T"], "")
        .is_ok_and(|capabilities| capabilities.contains(" Ms: [missing]") && !capabilities.contains(" Ms: (string)"))
}

fn tmux(arguments: &[&str], input: &str) -> io::Result<String> {
    let mut child = Command::new("tmux")
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let written = child.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output()?;
    written?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(io::ErrorKind::Other.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_called_sent_only_where_it_can_arrive() {
        let delivery = |term: &str, size: usize| {
            let profile = Profile::from_variables(|name| if name == "TERM" { term } else { "" }.to_owned());
            let (sequence, delivery) = sequence(&"a".repeat(size), &profile);
            (sequence.is_some(), delivery)
        };
        assert_eq!(delivery("xterm", 800_000), (true, Delivery::Sent));
        assert_eq!(delivery("xterm", MAX_BYTES + 1), (false, Delivery::TooLarge));
        assert_eq!(delivery("tmux-256color", 1), (true, Delivery::UpToMultiplexer));
        assert_eq!(delivery("tmux-256color", 800_000), (false, Delivery::TooLarge));
        assert_eq!(delivery("linux", 1), (false, Delivery::Unsupported));
    }
}
