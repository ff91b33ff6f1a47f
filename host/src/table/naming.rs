//! The one matcher of headers: how well some words name a role of `vocabulary/headers.txt`.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

use super::vocabulary::{List, family, find, list, meanings};
use super::words;

/// No header is a name with more words than this to spare.
const MOST_SPARE: usize = 6;

/// How well a header names a role. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Likeness {
    /// The name's place among the role's own, from 0.
    pub rank: usize,
    /// The words that were dropped, which tells the better of two roles.
    pub dropped: usize,
    /// The name counts only with a second sign.
    pub is_weak: bool,
}

/// One role's names.
#[derive(Default)]
struct Names {
    exact: HashMap<String, Likeness>,
    /// By [`essence`].
    loose: HashMap<String, Likeness>,
    patterns: Vec<(&'static str, Likeness)>,
    spare: Option<&'static List>,
    never: Option<&'static List>,
}

impl Names {
    fn of(role: &str) -> Option<&'static Self> {
        static ALL: LazyLock<HashMap<&str, OnceLock<Names>>> =
            LazyLock::new(|| family("").iter().map(|(key, _)| (*key, OnceLock::new())).collect());
        Some(ALL.get(role)?.get_or_init(|| Self::new(role)))
    }

    fn new(role: &str) -> Self {
        let [spare, never] = ["spare", "never"].map(|part| find(&format!("{role}.{part}")));
        let mut names = Self { spare, never, ..Self::default() };
        for (name, rank) in list(role).ranked() {
            let likeness = Likeness { rank, dropped: 0, is_weak: name.ends_with('*') };
            if name.contains(" ...") {
                names.patterns.push((name, likeness));
                continue;
            }
            let words = words(name);
            let words: Vec<_> = words.iter().map(String::as_str).collect();
            names.exact.entry(words.concat()).or_insert(likeness);
            if let Some(essence) = essence(&words).filter(|_| !name.starts_with('=')) {
                names.loose.entry(essence).or_insert(likeness);
            }
        }
        names
    }

    fn whole(&self, words: &[&str]) -> Option<Likeness> {
        self.exact.get(&words.concat()).or_else(|| self.loose.get(&essence(words)?)).copied()
    }

    /// As few words as possible are dropped, so that "unit cost" ranks above "cost".
    fn without_spare(&self, words: &[&str]) -> Option<Likeness> {
        let is_spare = |word: &&str| self.spare.is_some_and(|spare| spare.has(word));
        let count = words.iter().copied().filter(is_spare).take(MOST_SPARE).count();
        let without = |choice: u32| {
            let mut drops = (0..count).map(|place| choice >> place & 1 == 1);
            let is_kept = |word: &&str| !(is_spare(word) && drops.next() == Some(true));
            let kept: Vec<_> = words.iter().copied().filter(is_kept).collect();
            Some(Likeness { dropped: words.len() - kept.len(), ..self.whole(&kept)? })
        };
        (0..1 << count).filter_map(without).min_by_key(|found| (found.dropped, found.rank))
    }
}

/// How well a header's [`words`] name `role`, if they do.
pub(crate) fn likeness(role: &str, header: &[String]) -> Option<Likeness> {
    let names = Names::of(role)?;
    if names.never.is_some_and(|never| never.has_any(header)) {
        return None;
    }
    let glue = list("word.glue");
    let kept: Vec<_> = header.iter().map(String::as_str).filter(|word| !glue.has(word)).collect();
    let whole = names.exact.get(&header.concat()).copied().or_else(|| names.without_spare(&kept));
    let within = names.patterns.iter().find(|(pattern, _)| fits(pattern, header));
    whole.into_iter().chain(within.map(|found| found.1)).min()
}

/// A name of several words with one spelling for each, in alphabetical order.
fn essence(words: &[&str]) -> Option<String> {
    static SAME: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| meanings("same."));
    let mut usual: Vec<_> = words.iter().map(|&word| SAME.get(word).map_or(word, |w| w)).collect();
    usual.sort_unstable();
    (words.len() > 1).then(|| usual.concat())
}

fn fits(pattern: &str, header: &[String]) -> bool {
    let has_one = |choice: &str| match choice.strip_prefix('@') {
        Some(key) => list(key).has_any(header),
        None => header.iter().any(|word| word == choice),
    };
    let has = |term: &str| term.split('|').any(has_one);
    let mut terms = pattern.split(' ').filter(|&term| !term.starts_with("..."));
    terms.all(|term| term.strip_prefix('-').map_or_else(|| has(term), |other| !has(other)))
}
