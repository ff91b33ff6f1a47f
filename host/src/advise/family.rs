//! The rules that differ from one rule only by a shift of all its levels.

use crate::model::{MinMax, RuleKind, Shop};

/// Every min is moved by `level`, and every max by `size` more than that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Shift {
    pub level: i64,
    pub size: i64,
}

pub(super) struct Family {
    pub base: MinMax,
    /// The lowest shifts that are allowed.
    pub least: Shift,
    /// Shifts of the size are multiples of this.
    pub grain: i64,
}

impl Family {
    pub fn new(shop: &Shop, base: MinMax) -> Self {
        let [min, max] = base.levels().map(i64::from);
        let pack = i64::from(shop.supply.packing.pack_size());
        let (least_width, grain) = match base.kind() {
            RuleKind::ByQueue => (1, (pack / 2).max(1)),
            _ => (shop.least_width().into(), pack),
        };
        let size = (least_width - (max - min + 1)).min(0) / grain * grain;
        Self { base, least: Shift { level: i64::from(shop.least_min()) - min, size }, grain }
    }

    pub fn rule(&self, Shift { level, size }: Shift) -> MinMax {
        self.base.shifted(level, size)
    }

    /// The least shift of level that the base needs to be allowed.
    pub fn start(&self) -> Shift {
        Shift { level: self.least.level.max(0), size: 0 }
    }

    /// About `units`, as a step of the size.
    pub fn size_step(&self, units: f64) -> i64 {
        ((units / self.grain as f64).round() as i64).max(1) * self.grain
    }
}
