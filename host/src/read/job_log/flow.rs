//! What kind of stock movement a row is, by its words or by its locations.

use std::collections::HashSet;

use foldhash::HashMap;

use crate::table::time::{Stamp, is_blank};
use crate::table::vocabulary::{find, list};
use crate::table::{Numbers, Preview, Row, likeness, words};

/// The most texts whose kind is remembered.
const MOST_KNOWN: usize = 4096;

/// A kind of movement. Where a row's columns differ, the later of these holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flow {
    #[default]
    Unsaid,
    /// It may go either way, as a "Stock Journal" does.
    Directed,
    Unknown,
    Issue,
    Receipt,
    Reversal,
    Adjustment,
    Transfer,
    /// An order with a quantity below zero.
    Return,
    /// An issue of which reversals have left nothing.
    Reversed,
}

impl Flow {
    const NAMED: [(Self, &str); 6] = [
        (Self::Transfer, "flow.transfer"),
        (Self::Adjustment, "flow.adjustment"),
        (Self::Reversal, "flow.reversal"),
        (Self::Receipt, "flow.receipt"),
        (Self::Issue, "flow.issue"),
        (Self::Directed, "flow.directed"),
    ];

    /// `has_codes` says that a number is one of SAP's.
    fn of(text: &str, has_codes: bool) -> Self {
        let words = words(text);
        let is_coded = |key: &str| {
            let codes = find(&format!("{key}.sap")).filter(|_| has_codes);
            codes.zip(words.first()).is_some_and(|(codes, first)| codes.has(first))
        };
        let coded = Self::NAMED.into_iter().find(|(_, key)| is_coded(key));
        let named = || Self::NAMED.into_iter().find(|(_, key)| likeness(key, &words).is_some());
        match text {
            "+" => Self::Receipt,
            "-" => Self::Issue,
            _ if is_blank(text) => Self::Unsaid,
            _ => coded.or_else(named).map_or(Self::Unknown, |(flow, _)| flow),
        }
    }

    fn between(from: Place, to: Place) -> Self {
        match (from, to) {
            (Place::Outside, Place::Outside) => Self::Unsaid,
            (Place::Adjustment, _) | (_, Place::Adjustment) => Self::Adjustment,
            (Place::Supplier | Place::Production | Place::Outside, _) | (_, Place::Supplier) => {
                Self::Receipt
            }
            (Place::Customer, _) => Self::Reversal,
            (Place::Stock, Place::Stock) => Self::Transfer,
            (Place::Stock, _) => Self::Issue,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
    Stock,
    Supplier,
    Customer,
    Production,
    Adjustment,
    /// The cell is blank.
    Outside,
}

impl Place {
    /// The kind of a location such as "Partners/Customers".
    fn of(text: &str) -> Self {
        let parts: Vec<_> = text.split(['/', ':']).map(words).collect();
        let kinds = [
            (Self::Supplier, "place.supplier"),
            (Self::Customer, "place.customer"),
            (Self::Production, "place.production"),
            (Self::Adjustment, "place.adjustment"),
        ];
        let is_named = |key| parts.iter().any(|part| likeness(key, part).is_some());
        let named = kinds.into_iter().find(|(_, key)| is_named(key)).map(|(place, _)| place);
        named.unwrap_or(if parts.iter().all(Vec::is_empty) { Self::Outside } else { Self::Stock })
    }
}

/// A column that names kinds of movement.
pub(super) struct Kinds {
    pub index: usize,
    /// Its header says so, and a word that is not known cannot be passed over.
    pub is_sure: bool,
    has_codes: bool,
    known: HashMap<String, Flow>,
}

/// The columns that say how stock moved.
#[derive(Default)]
pub(super) struct Flows {
    pub kinds: Vec<Kinds>,
    /// Where from, and where to.
    pub places: Option<[usize; 2]>,
    known: HashMap<String, Place>,
    scratch: String,
}

impl Flows {
    /// Looks among the columns that are not `taken`.
    pub fn choose(preview: &Preview, taken: &[usize]) -> Self {
        let given = preview.given("movement");
        let kinds = |index: usize| {
            let name = likeness("movement", &preview.words[index]);
            let is_sure = name.is_some_and(|name| !name.is_weak);
            let has_codes = is_sure || shows_sap_codes(preview, index);
            let flows: Vec<_> =
                preview.cells(index).map(|cell| Flow::of(cell, has_codes)).collect();
            let count = |least| flows.iter().filter(|&&flow| flow >= least).count();
            let (known, others) = (count(Flow::Issue), count(Flow::Receipt));
            // In a log of orders, "Transaction type" may be "Card" or "Online".
            let is_shown = match name {
                _ if given.contains(&index) => true,
                Some(_) if is_sure => known > 0 || flows.contains(&Flow::Directed),
                Some(_) => 2 * known > flows.len(),
                None => {
                    5 * known >= 4 * flows.len()
                        && known > others
                        && (others > 0 || known == flows.len())
                }
            };
            is_shown.then(|| Kinds { index, is_sure, has_codes, known: HashMap::default() })
        };
        let is_free = |&at: &usize| !taken.contains(&at) && !preview.has_dates(at);
        let open = preview.open_columns().filter(is_free).filter(|_| given.is_empty());
        let kinds = given.iter().copied().chain(open).filter_map(kinds).collect();

        let is_place = |&at: &usize| {
            !preview.is_mostly(at, |cell| Numbers::is_number(cell) || Stamp::parse(cell).is_some())
        };
        let [from, to] = ["from", "to"].map(|role| {
            preview
                .given(role)
                .first()
                .copied()
                .or_else(|| preview.named(role).into_iter().find(is_place))
        });
        Self { kinds, places: from.zip(to).map(Into::into), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.places.is_none()
    }

    /// The row's kind, and the first column whose word for it does not settle it.
    pub fn read(&mut self, row: &Row) -> (Flow, Option<usize>) {
        let (mut flow, mut open) = (Flow::Unsaid, None);
        for kinds in &mut self.kinds {
            let text = row.cell(kinds.index).trim();
            // Each of "WH/OUT/00012" and "Issue to job 12" is one of many that mean the same.
            self.scratch.clear();
            self.scratch.extend(text.chars().filter(|c| kinds.has_codes || !c.is_ascii_digit()));
            let own =
                remembered(&mut kinds.known, &self.scratch, || Flow::of(text, kinds.has_codes));
            open = open.or((own != Flow::Unsaid && own < Flow::Issue).then_some(kinds.index));
            flow = flow.max(own);
        }
        if let Some(columns) = self.places {
            let [from, to] = columns.map(|at| {
                let text = row.cell(at).trim();
                remembered(&mut self.known, text, || Place::of(text))
            });
            let between = Flow::between(from, to);
            // Unknown names look like two stores, so a word that says otherwise holds.
            if between != Flow::Unsaid && (between != Flow::Transfer || flow < Flow::Issue) {
                flow = between;
            }
        }
        (flow, open.filter(|_| flow < Flow::Issue))
    }
}

fn remembered<T: Copy>(known: &mut HashMap<String, T>, text: &str, find: impl FnOnce() -> T) -> T {
    known.get(text).copied().unwrap_or_else(|| {
        let found = find();
        if known.len() < MOST_KNOWN {
            known.insert(text.to_owned(), found);
        }
        found
    })
}

/// Whether a column with any header holds a few of SAP's types, with the commonest among them.
fn shows_sap_codes(preview: &Preview, column: usize) -> bool {
    let codes: HashSet<_> = preview.cells(column).collect();
    let is_code = |code: &&str| code.len() == 3 && Flow::of(code, true) != Flow::Unknown;
    ["201", "261", "601"].iter().any(|issue| codes.contains(issue))
        && codes.len() > 1
        && 2 * codes.len() <= preview.rows.len()
        && codes.iter().all(is_code)
        && !list("word.place").has_any(&preview.words[column])
}
