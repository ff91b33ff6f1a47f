//! The parts' warnings and missed targets, for an output that has no room for them.

use super::advice::sentences::service;
use super::numbers::count;
use crate::advise::{Advice, Doubt, Miss, MissCause};

const LISTED_WARNINGS: usize = 10;
const LISTED_MISSES: usize = 100;

#[derive(Default)]
pub(super) struct PartWarnings {
    /// The first few that are not about a missed target.
    first: Vec<String>,
    unlisted: usize,
    misses: Vec<(String, Miss)>,
}

impl PartWarnings {
    /// The `warehouse` may be empty.
    pub fn of_part(code: &str, warehouse: &str, advice: &Advice) -> Self {
        let name = match warehouse {
            "" => code.to_owned(),
            _ => format!("{code} in {warehouse}"),
        };
        let miss = advice.miss(advice.best()).filter(Miss::shows).or(cramped_miss(advice));
        let is_the_miss = |doubt: &Doubt| {
            miss.is_some() && matches!(doubt, Doubt::BelowTarget(_) | Doubt::Cramped { .. })
        };
        let others = advice.warnings_where(advice.best(), |doubt| !is_the_miss(doubt));
        Self {
            first: others.iter().map(|words| format!("{name}: {words}")).collect(),
            unlisted: 0,
            misses: miss.map(|miss| (name, miss)).into_iter().collect(),
        }
    }

    pub fn add(&mut self, other: Self) {
        self.first.extend(other.first);
        self.unlisted += other.unlisted + self.first.len().saturating_sub(LISTED_WARNINGS);
        self.first.truncate(LISTED_WARNINGS);
        self.misses.extend(other.misses);
    }

    pub fn without_slight_misses(mut self) -> Self {
        self.misses.retain(|(_, miss)| miss.is_clear || miss.cause == MissCause::Kept);
        self
    }

    pub fn into_lines(self) -> Vec<String> {
        let Self { first: mut lines, unlisted, mut misses } = self;
        if unlisted > 0 {
            let more = count(unlisted as f64, "more warning");
            lines.push(format!("A table of the parts has {more} among its remarks."));
        }
        // The worst holds up the most jobs beside those that its target allows.
        let excess = |miss: &Miss| (1.0 - miss.served) / (1.0 - miss.target);
        misses.sort_by(|a, b| excess(&b.1).total_cmp(&excess(&a.1)));
        if let Some(((code, worst), others)) = misses.split_first() {
            lines.push(format!("{code}: {}", worst.explained()));
            lines.extend((!others.is_empty()).then(|| on_smaller_misses(others)));
        }
        lines
    }
}

fn cramped_miss(advice: &Advice) -> Option<Miss> {
    let (served, target) = (advice.best().service_level, advice.shop.service_level?);
    let miss = Miss { served, target, is_clear: true, cause: MissCause::Capacity };
    (advice.unlimited.is_some() && served < target).then_some(miss)
}

fn on_smaller_misses(misses: &[(String, Miss)]) -> String {
    let named = |(code, miss): &(String, Miss)| format!("{code} at {}", service(miss.served));
    let mut names: Vec<_> = misses.iter().take(LISTED_MISSES).map(named).collect();
    if let more @ 1.. = misses.len() - names.len() {
        names.push(format!("and {more} more that miss by less"));
    }
    let parts = count(misses.len() as f64, "other part");
    format!("The miss is smaller for {parts}: {}.", names.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_warnings_hide_no_miss_and_what_is_left_out_is_counted() {
        let mut all = PartWarnings::default();
        for part in 0..104 {
            let served = 0.94 - 0.001 * f64::from(part);
            let miss = Miss { served, target: 0.95, is_clear: true, cause: MissCause::Search };
            let (first, misses) =
                (vec![format!("P{part}: doubt")], vec![(format!("P{part}"), miss)]);
            all.add(PartWarnings { first, unlisted: 0, misses });
        }
        let [.., last_doubt, more, worst, others] = &all.into_lines()[..] else { panic!() };
        assert_eq!(last_doubt, "P9: doubt");
        assert!(more.contains("94 more warnings"), "{more}");
        assert!(worst.starts_with("P103: This rule is priced at 83.7%"), "{worst}");
        assert!(others.contains("103 other parts: P102 at 83.8%, P101"), "{others}");
        assert!(others.ends_with("P3 at 93.7%, and 3 more that miss by less."), "{others}");
    }
}
