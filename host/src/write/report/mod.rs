//! One self-contained HTML page with the advice, and what it takes to defend it.
//!
//! ```
//! use lotwise::System;
//! use lotwise::write::report::{Report, Request};
//!
//! let request = Request::new(System::new(0.3, 1.0, 30.0, 1.0)?);
//! let report = Report::new(&request, &mut |_step| ())?;
//! assert!(report.saving.contains("0.57%"));
//! assert!(report.html.starts_with("<!DOCTYPE html>"));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod advice;
mod basis;
mod demand;
mod grid;
mod policy;
mod rush;
mod sizes;
mod stock;

use crate::advise::workshop::study::{Role, Study};
use crate::exact::lead_time::LeadTime;
use crate::exact::policy::AnyPolicy;
use crate::read::Workshop;
use crate::write::page::chart::Ink;
use crate::write::page::layout;
use crate::{Result, Rules, System};

/// What to report on. All text is shown as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The workshop.
    pub system: System<f64>,
    /// The policies that the advice may choose from.
    pub rules: Rules,
    /// `None` if orders arrive at once.
    pub lead_time: Option<LeadTime>,
    /// A policy to compare with the advice.
    pub own_policy: Option<AnyPolicy>,
    /// A name for the page, such as the part's.
    pub title: Option<String>,
    /// What the rates are per, such as "day". It changes no number.
    pub time_unit: Option<String>,
    /// Cautions to show under the advice.
    pub notes: Vec<String>,
}

impl Request {
    /// A workshop whose orders arrive at once, with no rules and nothing to compare.
    pub fn new(system: System<f64>) -> Self {
        Self {
            system,
            rules: Rules::new(),
            lead_time: None,
            own_policy: None,
            title: None,
            time_unit: None,
            notes: Vec::new(),
        }
    }

    fn time_unit(&self) -> &str {
        self.time_unit.as_deref().unwrap_or("unit of time")
    }

    fn duration(&self, time: f64) -> String {
        let unit = self.time_unit.as_deref().unwrap_or("time unit");
        let number = crate::write::numbers::short(time, 4);
        format!("{number} {unit}{}", if number == "1" { "" } else { "s" })
    }
}

impl From<Workshop> for Request {
    fn from(workshop: Workshop) -> Self {
        let notes = workshop.lead_time_note().into_iter().collect();
        let Workshop { system, rules, lead_time, .. } = workshop;
        Self { rules, lead_time, notes, ..Self::new(system) }
    }
}

impl Role {
    fn name(self) -> &'static str {
        match self {
            Self::Advice => "Advice",
            Self::Constant => "Best constant size",
            Self::Fixed => "Best fixed policy",
            Self::Own => "Your policy",
            Self::Hindsight => "Best in hindsight",
        }
    }

    fn ink(self) -> Ink {
        match self {
            Self::Advice => Ink::Advice,
            Self::Constant | Self::Fixed => Ink::Simple,
            Self::Own => Ink::Own,
            Self::Hindsight => Ink::Guide,
        }
    }
}

/// A finished page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What to do, in one sentence.
    pub advice: String,
    /// What that saves, in a few more.
    pub saving: String,
    /// The page. It has no script, and refers to no other file.
    pub html: String,
}

impl Report {
    /// The page of a study of the workshop. `progress` hears the name of each step as it begins.
    ///
    /// # Errors
    ///
    /// If there is no advice, or if the user's own policy cannot be priced. Any other
    /// part that is past a limit says so on the page.
    pub fn new(request: &Request, progress: &mut dyn FnMut(&str)) -> Result<Self> {
        let Request { system, rules, lead_time, own_policy, .. } = request.clone();
        let workshop = Workshop { system, rules, lead_time, missed_lead_time: None };
        let study = Study::new(&workshop, own_policy, progress)?;
        let sections = [
            policy::section,
            stock::section,
            sizes::section,
            rush::section,
            demand::section,
            basis::section,
        ]
        .map(|section| section(request, &study));
        let title = request.title.as_deref().unwrap_or("Ordering advice");
        let html = layout::page(title, &advice::header(request, &study), &sections).into_string();
        Ok(Self {
            advice: advice::headline(request, &study),
            saving: advice::saving(request, &study),
            html,
        })
    }
}
