//! The forms that a table is written in.

/// The form of a catalogue's output.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with commas and decimal points, in UTF-8.
    #[default]
    Csv,
    /// The same with a byte-order mark, which Excel needs to read letters beyond ASCII.
    Excel,
    /// As [`Format::Excel`], with semicolons and decimal commas.
    ExcelSemicolon,
    /// A JSON list with one object a part.
    Json,
}
