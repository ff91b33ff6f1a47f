//! What one row says of one material.

use super::flow::Flow;
use super::status::Status;
use super::times::Times;

#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    pub(super) times: Times,
    /// NaN if the row does not say.
    pub(super) units: f64,
    /// Its place among the log's units of measure.
    pub(super) unit: u32,
    pub(super) flow: Flow,
    /// The line before is of the same row, which has several quantities.
    pub(super) shares_row: bool,
    pub(super) number: u64,
    /// The hash of its order's number, which is not kept and so can never be shown.
    pub(super) job: u64,
    pub(super) material: Option<u32>,
    pub(super) status: Status,
}
