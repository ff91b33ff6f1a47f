use lotwise_core::{Policy, Table};

use super::PolicyList;
use crate::{Error, Result};

/// The most entries in a table, once its rows are padded to one length.
const MOST_ENTRIES: usize = 10_000_000;

/// A checked [`Table`] that owns its sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolicyTable {
    sizes: Vec<u32>,
    row_len: usize,
}

impl PolicyTable {
    /// Takes a row for each queue length, with an entry for each stock. Missing entries are zero.
    ///
    /// # Errors
    ///
    /// If the last row does not order at a stock of 0, or there are over ten million entries.
    pub fn from_rows(rows: &[Vec<u32>]) -> Result<Self> {
        let row_len = rows.iter().map(|row| trimmed(row).len()).max().unwrap_or(0).max(1);
        check_size(rows.len(), row_len)?;
        let padded = |row: &Vec<u32>| {
            (0..row_len).map(|stock| row.get(stock).copied().unwrap_or(0)).collect::<Vec<_>>()
        };
        Self::new(rows.iter().flat_map(padded).collect(), row_len)
    }

    /// Orders `order_size` whenever stock is at or below `reorder_point`, whatever the queue.
    ///
    /// # Errors
    ///
    /// If the size is 0, or the reorder point is ten million or more.
    pub fn fixed(reorder_point: u32, order_size: u32) -> Result<Self> {
        if order_size == 0 {
            return Err(Error::Input(
                "a policy with an order size of 0 never orders; give a size of 1 or more".into(),
            ));
        }
        let row_len = (reorder_point as usize).saturating_add(1);
        check_size(1, row_len)?;
        Self::new(vec![order_size; row_len], row_len)
    }

    fn new(sizes: Vec<u32>, row_len: usize) -> Result<Self> {
        Table::new(&sizes, row_len)?;
        Ok(Self { sizes, row_len })
    }

    /// The table, for looking up sizes.
    pub fn as_table(&self) -> Table<'_> {
        Table::new(&self.sizes, self.row_len).expect("the sizes were checked")
    }

    /// The rows, each without its trailing zeros.
    pub fn rows(&self) -> Vec<&[u32]> {
        self.as_table().rows().map(trimmed).collect()
    }

    /// For each row, a bound on the stock in hand and on order: the [`Policy::envelope`] of the
    /// most that an order there brings it to.
    pub fn envelope(&self) -> Vec<u32> {
        let rows = self.as_table().rows().enumerate();
        let reach =
            |(stock, &size): (u32, &u32)| if size > 0 { size.saturating_add(stock) } else { 0 };
        let peak = |(queue, row): (usize, &[u32])| {
            (0..).zip(row).map(reach).fold(u32::from(queue > 0), u32::max)
        };
        let peaks: Vec<u32> = rows.map(peak).collect();
        let mut envelope = vec![0; peaks.len()];
        Policy::new(&peaks)
            .and_then(|policy| policy.envelope(&mut envelope))
            .expect("the last row orders");
        envelope
    }

    /// The same policy as a list, if it orders when stock runs out and at no other time.
    pub fn to_list(&self) -> Option<PolicyList> {
        (self.row_len == 1).then(|| PolicyList::new(self.sizes.clone()).ok())?
    }
}

impl From<&PolicyList> for PolicyTable {
    fn from(list: &PolicyList) -> Self {
        Self { sizes: list.sizes().to_vec(), row_len: 1 }
    }
}

fn trimmed(row: &[u32]) -> &[u32] {
    &row[..row.iter().rposition(|&size| size > 0).map_or(0, |last| last + 1)]
}

fn check_size(rows: usize, row_len: usize) -> Result<()> {
    if rows.saturating_mul(row_len) <= MOST_ENTRIES {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "a policy for {rows} queue lengths and {row_len} stocks is past the limit of \
         {MOST_ENTRIES} entries; count in larger units"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_entries_are_zero() {
        let table = PolicyTable::from_rows(&[vec![], vec![5, 4, 0, 0]]).unwrap();
        assert_eq!(table.as_table().sizes(), [0, 0, 5, 4]);
        assert_eq!(table.rows(), [&[][..], &[5, 4]]);
        assert_eq!((table.to_list(), table.envelope()), (None, vec![4, 5]));
    }

    #[test]
    fn a_reorder_point_of_zero_is_a_list() {
        assert_eq!(PolicyTable::fixed(0, 4).unwrap().to_list().unwrap().sizes(), [4]);
        assert!(matches!(PolicyTable::fixed(u32::MAX, 4), Err(Error::Limit(_))));
    }
}
