//! The systems that run a rule.

use std::str::FromStr;

use super::rule::RuleKind;
use crate::{Error, Result};

/// A system that lotwise writes an import file for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Erp {
    /// Reordering rules up to version 18. Odoo orders up to max when the forecast is below min.
    Odoo,
    /// The same from version 19, which has no `qty_multiple`.
    Odoo19,
    /// Items' reorder levels. ERPNext orders when the projected quantity is at or below the level.
    ErpNext,
    /// Parts' minimum stock. InvenTree only notifies, when stock in hand is below it.
    InvenTree,
}

impl FromStr for Erp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "odoo" => Ok(Self::Odoo),
            "odoo19" => Ok(Self::Odoo19),
            "erpnext" => Ok(Self::ErpNext),
            "inventree" => Ok(Self::InvenTree),
            _ => Err(Error::invalid("erp", "the ERP is odoo, odoo19, erpnext or inventree")),
        }
    }
}

impl Erp {
    /// How to import the file, and what the system will then do.
    pub fn instructions(self) -> &'static str {
        match self {
            Self::Odoo | Self::Odoo19 => {
                "Import the file into Odoo's reordering rules, and check its location (--location). \
                 From version 19, give --erp odoo19 and set any pack size in Odoo."
            }
            Self::ErpNext => {
                "Import the file into ERPNext's items, as an update, and check its warehouse \
                 (--location). ERPNext orders at its level, so that is one below the min."
            }
            Self::InvenTree => {
                "Import the file into InvenTree's parts, as an update by id. InvenTree only \
                 notifies, and does not count open orders: add those before you order."
            }
        }
    }

    /// The kind of rule that this system can run.
    pub(crate) fn kind(self) -> RuleKind {
        if self == Self::InvenTree { RuleKind::Plain } else { RuleKind::Forecast }
    }
}

/// Which file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErpOptions {
    /// The system.
    pub system: Erp,
    /// Odoo's location or ERPNext's warehouse. The default is that of a new installation.
    pub location: Option<String>,
}

impl ErpOptions {
    /// A file for the system's usual location.
    pub fn new(system: Erp) -> Self {
        Self { system, location: None }
    }
}
