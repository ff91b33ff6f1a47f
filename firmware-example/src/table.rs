// An ordering policy, written by `lotwise export`.

/// Order sizes by queue length and stock.
#[rustfmt::skip]
pub const TABLE: lotwise_core::Table<'static> = match lotwise_core::Table::new(&[
    0, 0, 0, 0,
    6, 0, 0, 0,
    7, 6, 0, 0,
    8, 7, 6, 0,
    8, 7, 7, 0,
    9, 8, 7, 6,
    10, 9, 8, 7,
    11, 10, 9, 8,
], 4) {
    Ok(policy) => policy,
    Err(_) => panic!("the policy is not valid"),
};
