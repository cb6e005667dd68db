//! The built-in operations that the languages share.

/// Operations that the machine provides. Each comment names the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// text or sequence
    Length,
    /// text
    Lowercase,
    Uppercase,
    /// text: its characters as a sequence
    Characters,
    /// text, index that may count from the end
    CharacterAt,
    /// index, character, text: a new text. The text comes last, so that it is read after the others have run.
    ReplaceCharacter,
    /// reference to a text, index: a reference to that character
    CharacterReference,
    /// text: what comes before its first NUL
    UpToNul,
    /// text, separator
    Split,
    /// text and count, in either order
    Repeat,
    /// text: the value of the result's type that it spells, or a run-time error
    Parse,
    /// text: the same, with no sign or spaces allowed
    ParseDigits,
    /// text: the integer it spells, else its length
    IntegerOrLength,
    /// prompt: a line of input
    ReadLine,

    /// float, giving a float
    Floor,
    Ceiling,
    RoundHalfUp,
    /// float: how far it is above its floor
    Fraction,
    /// float: the same one, unless it is infinite or not a number
    RequireFinite,

    /// no operand: zero, an empty container, or a struct of such values
    Zero,
    /// length, value: a sequence of deep copies of the value
    Fill,
    /// first, last
    Range,
    /// text or sequence, start, end left out; both may count from the end
    Slice,
    /// sequence, first, last
    SliceInclusive,
    /// sequence, sequence
    Join,
    Reverse,
    /// list, value
    Push,
    /// list, index
    Pop,
    /// list, index, value
    Insert,
    /// list, value
    Find,
    RemoveAll,

    /// container: a deep copy
    Copy,
    /// container, container: copies the second into the first, so references into it stay valid
    Overwrite,
    /// value, length, depth: the value, if every sequence that many elements or pointers down has that length
    RequireLength,
    /// sequence of characters: the same one, noted as having a second name
    Share,
    /// sequence of characters, text: the first up to its NUL and then the second, in place unless it was shared
    Extend,
    /// sequence of characters: keeps it as it is now for an `ExtendHeld`. The two nest like brackets.
    Hold,
    /// text: as `Extend`, on what was held
    ExtendHeld,
    /// value: a pointer that owns it
    Allocate,
    /// pointer, releasing all that it owns; or sequence, releasing only itself
    Free,
}

impl Intrinsic {
    /// Whether it changes its first operand, or what is held.
    pub fn mutates(self) -> bool {
        use Intrinsic::*;
        matches!(self, Push | Pop | Insert | RemoveAll | Overwrite | Extend | ExtendHeld | Free)
    }
}
