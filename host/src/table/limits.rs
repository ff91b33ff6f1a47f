//! Limits on input, far above real use. `docs/catalogues.md` states them.

pub(super) const MIB: u64 = 1 << 20;

/// The size of a table's file.
pub(super) const TABLE_BYTES: u64 = 2048 * MIB;

/// The size of a file that is read whole, such as a scenario or a policy.
pub(super) const TEXT_BYTES: u64 = 16 * MIB;

/// The length of one row, with any line breaks inside its quotes.
pub(super) const ROW_BYTES: u64 = MIB;

/// The size of a workbook once unpacked, and of the text in its cells.
pub(super) const UNPACKED_BYTES: u64 = 512 * MIB;

/// A workbook's cells, counting the empty ones to the left of a value.
pub(super) const WORKBOOK_CELLS: u64 = 50_000_000;

/// The same for xls and ods, whose sheets are held as whole rectangles.
pub(super) const GRID_CELLS: u64 = 10_000_000;

/// The rows that are searched for the header, not counting blank ones.
pub(super) const HEADER_ROWS: usize = 100;

/// The cells in one row, which is as many as a spreadsheet has.
pub(super) const ROW_CELLS: usize = 16_384;
