//! The systems that run a rule.

use std::str::FromStr;

use super::rule::RuleKind;
use crate::{Error, Result};

/// A system that lotwise writes an import file for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Erp {
    /// Reordering rules up to version 17. Odoo orders up to max when the forecast is below min.
    Odoo,
    /// The same from version 19, which has no `qty_multiple`.
    Odoo19,
    /// Items' reorder levels. ERPNext orders when the projected quantity is at or below the level.
    ErpNext,
    /// Parts' minimum stock. InvenTree only notifies, when stock in hand is below it.
    InvenTree,
    /// Reordering rules from version 17.2 to 18, which round an order down to whole packs.
    Odoo18,
}

impl FromStr for Erp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "odoo" => Ok(Self::Odoo),
            "odoo18" => Ok(Self::Odoo18),
            "odoo19" => Ok(Self::Odoo19),
            "erpnext" => Ok(Self::ErpNext),
            "inventree" => Ok(Self::InvenTree),
            _ => {
                Err(Error::invalid("erp", "the ERP is odoo, odoo18, odoo19, erpnext or inventree"))
            }
        }
    }
}

/// What holds for every version of Odoo.
macro_rules! for_odoo {
    ($version:literal) => {
        concat!(
            "Import the file into Odoo's reordering rules, and check its location (--location). \
             A later file updates the same rules. To update rules that were made in Odoo, export \
             them with their External ID, and keep that column in the parts list. ",
            $version
        )
    };
}

impl Erp {
    /// How to import the file, and what the system will then do.
    pub fn instructions(self) -> &'static str {
        match self {
            Self::Odoo => for_odoo!(
                "This file is for versions up to 17.1. Later ones need --erp odoo18 or odoo19."
            ),
            Self::Odoo18 => for_odoo!(
                "Versions 17.2 to 18 round an order down to whole packs, so each max is higher by \
                 a pack less one."
            ),
            Self::Odoo19 => for_odoo!(
                "The file cannot hold a pack size: set that in Odoo, as the rule's Multiple or the \
                 vendor's unit."
            ),
            Self::ErpNext => {
                "Import the file into ERPNext's items, as an update. That replaces all of an \
                 item's reorder rows, so those of any other warehouse are lost. A warehouse needs \
                 its company's suffix, as in --location \"Stores - ABC\". With automatic material \
                 requests on in Stock Settings, ERPNext looks once a day, and orders at its level, \
                 so that is one below the min. If it refuses a level of -1, use 0."
            }
            Self::InvenTree => {
                "Import the file into InvenTree's parts, as an update by id. The ids are \
                 InvenTree's own integer keys: download its table of parts as CSV, and keep the \
                 columns ID and Name in the parts list. InvenTree only notifies, and does not count \
                 open orders: add those before you order."
            }
        }
    }

    /// The kind of rule that this system can run.
    pub fn kind(self) -> RuleKind {
        if self == Self::InvenTree { RuleKind::Plain } else { RuleKind::Forecast }
    }

    pub(crate) fn is_odoo(self) -> bool {
        matches!(self, Self::Odoo | Self::Odoo18 | Self::Odoo19)
    }
}

/// Which file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErpOptions {
    /// The system.
    pub system: Erp,
    /// Odoo's location or ERPNext's warehouse, for parts that name none. The default is that of a
    /// new installation.
    pub location: Option<String>,
    /// In a file for one part: InvenTree's key of it, or the external ID of its rule in Odoo.
    pub id: Option<String>,
}

impl ErpOptions {
    /// A file for the system's usual location.
    pub fn new(system: Erp) -> Self {
        Self { system, location: None, id: None }
    }
}

/// What an ERP knows a part by. What is not known is empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ErpPart<'a> {
    pub code: &'a str,
    pub name: &'a str,
    pub warehouse: &'a str,
    /// InvenTree's key of the part, or the external ID of its rule in Odoo.
    pub id: &'a str,
}
