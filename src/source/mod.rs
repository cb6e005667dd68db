//! Source text: decoding, spans, lines and columns.

mod accents;
mod decode;
mod encoding;
mod file;
mod foreign;
mod lines;
mod span;
mod text;
pub mod visible;

pub use accents::{composed, is_accent, without_accents};
pub use decode::{Decoded, decode, decode_data, windows_1252};
pub use encoding::{Encoding, LineEnding};
pub use file::{ReadError, describe_io, read_bytes, read_file, read_limited};
pub use foreign::Foreign;
pub use lines::InputLines;
pub use span::{Position, Span};
pub use text::{Source, count_chars};

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;
