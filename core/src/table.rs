use crate::Error;

/// How much to order when orders take time to arrive, by queue length and stock.
///
/// It is consulted whenever nothing is on order, and a size of 0 means wait. The last row holds
/// for all longer queues. A table borrows its sizes, so it can sit in flash:
///
/// ```
/// use lotwise_core::Table;
///
/// // Two rows of three stocks. With jobs waiting, it orders sooner and more.
/// let table = Table::new(&[5, 0, 0, 7, 6, 6], 3)?;
/// assert_eq!(table.order_size(0, 1), 0);
/// assert_eq!(table.order_size(40, 1), 6);
/// assert_eq!(table.order_size(40, 3), 0);
/// # Ok::<(), lotwise_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Table<'a> {
    sizes: &'a [u32],
    row_len: usize,
    last_row: usize,
}

impl<'a> Table<'a> {
    /// Takes the rows one after another, each with the sizes for `row_len` stocks from 0 up.
    ///
    /// The last row must order at a stock of 0, or a long queue would wait for ever.
    ///
    /// # Errors
    ///
    /// If the sizes do not fill whole rows, or the last row never orders.
    pub const fn new(sizes: &'a [u32], row_len: usize) -> Result<Self, Error> {
        if sizes.is_empty() || row_len == 0 {
            return Err(Error::EmptyPolicy);
        }
        if !sizes.len().is_multiple_of(row_len) {
            return Err(Error::RaggedTable { row_len });
        }
        let table = Self { sizes, row_len, last_row: sizes.len() / row_len - 1 };
        if table.order_size(usize::MAX, 0) == 0 { Err(Error::NeverOrders) } else { Ok(table) }
    }

    /// The size to order with `queue` jobs in the workshop and `stock` units in hand.
    pub const fn order_size(&self, queue: usize, stock: u32) -> u32 {
        if stock as usize >= self.row_len {
            return 0;
        }
        let row = if queue < self.last_row { queue } else { self.last_row };
        let index = row * self.row_len + stock as usize;
        if index < self.sizes.len() { self.sizes[index] } else { 0 }
    }

    /// The sizes as they were given.
    pub const fn sizes(&self) -> &'a [u32] {
        self.sizes
    }

    /// The stocks in a row. Nothing is ordered at this stock or above.
    pub const fn row_len(&self) -> usize {
        self.row_len
    }

    /// The rows, by queue length from 0 up.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &'a [u32]> + use<'a> {
        self.sizes.chunks(self.row_len.max(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_whole_and_orders_in_the_end() {
        assert_eq!(Table::new(&[], 1), Err(Error::EmptyPolicy));
        assert_eq!(Table::new(&[4], 0), Err(Error::EmptyPolicy));
        assert_eq!(Table::new(&[4, 4, 4], 2), Err(Error::RaggedTable { row_len: 2 }));
        assert_eq!(Table::new(&[4, 4, 0, 4], 2), Err(Error::NeverOrders));
        assert_eq!(Table::new(&[0, 0, 4, 0], 2).unwrap().rows().len(), 2);
    }
}
