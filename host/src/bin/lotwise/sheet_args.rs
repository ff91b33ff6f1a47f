//! Flags of every command that reads a table.

use lotwise::{ColumnRule, Decimal, SheetOptions};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub struct SheetArgs {
    /// Encoding of a text file that is not Unicode, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// Sheet of a workbook, by name or position [default: the first with the right columns]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// Use the history from this date or month on, as in 2024-03-31 or 2024-03, or from this period
    #[arg(long, value_name = "WHEN")]
    from: Option<String>,

    /// Use the history up to and including this date, month or period, and nothing later
    #[arg(long, value_name = "WHEN")]
    until: Option<String>,

    /// Decimal mark: point or comma [default: as the numbers show]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,

    /// A column's role, as in Antal=quantity or Notes=none, or what one of its values means, as in
    /// Type:Z61=issue or "UoM:carton=24 pcs". Can be repeated
    #[arg(long, value_name = "HEADER=ROLE")]
    column: Vec<ColumnRule>,
}

impl SheetArgs {
    pub fn options(&self) -> SheetOptions {
        let mut options = SheetOptions::default();
        options.encoding.clone_from(&self.encoding);
        options.sheet.clone_from(&self.sheet);
        options.from.clone_from(&self.from);
        options.until.clone_from(&self.until);
        options.decimal = self.decimal;
        options.columns.clone_from(&self.column);
        options
    }
}
