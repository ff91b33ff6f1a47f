//! What a column's header says about it.

use super::{DateOrder, LogOptions, TimeUnit};
use crate::table::{Row, is_in, key, quoted};

/// Words that say only that a column holds times.
const TIME_WORDS: [&str; 12] = [
    "timestamp",
    "datetime",
    "date",
    "time",
    "times",
    "stamp",
    "datum",
    "uhrzeit",
    "zeit",
    "zeitstempel",
    "fecha",
    "data",
];
/// Words that suggest a time of day.
const CLOCK_WORDS: [&str; 8] = ["time", "zeit", "uhr", "clock", "heure", "hora", "ora", "tijd"];
const FILLERS: &str = "at on of the ts dt utc gmt local unix epoch am de del di da do du d le op";
/// Words that change nothing in front of a name, as in "production start".
const PREFIXES: &str = "actual job order production prod manufacturing processing service work \
                        sales purchase po so wo ticket task print case";
/// Names that are times only beside a time word: "Order" alone is a reference number.
const WEAK_NAMES: &str = "order request entry receipt issue open po so in out bestell auftrags \
                          ship close dispatch despatch sale purchase post commande pedido ordine \
                          sales vente venta verkaufs effective versand envío envio";
/// The papers that go with an order. Their dates and numbers stand in for its own.
pub(super) const PAPERS: &str = "invoice document doc transaction txn receipt sale posting \
    billing beleg rechnung rechnungs buchungs facture factura fattura fatura factuur documento";

/// The event that a column records.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Arrival,
    Start,
    Completion,
}

impl Role {
    pub(super) const ALL: [Self; 3] = [Self::Arrival, Self::Start, Self::Completion];

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Arrival => "arrival",
            Self::Start => "start",
            Self::Completion => "completion",
        }
    }

    /// The header that the user gave for this role.
    pub(super) fn given(self, options: &LogOptions) -> Option<&str> {
        match self {
            Self::Arrival => options.arrival_column.as_deref(),
            Self::Start => options.start_column.as_deref(),
            Self::Completion => options.completion_column.as_deref(),
        }
    }

    /// Common names, the most telling first.
    fn names(self) -> &'static str {
        match self {
            Self::Arrival => {
                "arrival arrivals arrived arrive order ordered received placed created creation \
                 submitted requested request booked opened released release entered entry in \
                 receipt intake logged raised registered issued issue open po so checkin eingang \
                 eingangs auftragseingang bestell bestellt auftrags ankunft ankunfts erstellt \
                 sale sales purchase post commande réception reception création pedido recepción \
                 creación ordine creazione criação besteld aangemaakt ontvangen vente venta verkaufs"
            }
            Self::Start => {
                "start started starting begin began begun beginning beginn gestartet anfang début \
                 debut inicio início inizio gestart"
            }
            Self::Completion => {
                "completion completions completed complete finish finished finishing done end \
                 ended ending departure departures departed closed close out produced \
                 resolved fulfilled checkout shipped ship dispatched dispatch despatched despatch \
                 delivered fertig fertigstellung fertigstellungs fertiggestellt abgeschlossen \
                 erledigt ende beendet versendet versand stop stopped effective fin fine fim terminé \
                 terminado finalizado finalización completado completato conclusão expédition envío \
                 envio eind einde gereed afgerond verzonden"
            }
        }
    }
}

/// A header taken apart.
#[derive(Debug, Clone)]
pub(super) struct Name {
    /// What is left without time words and the unit. It is empty for a plain "Date".
    pub(super) stem: String,
    /// The unit that the header names, and how many of the column's numbers make one of it.
    pub(super) unit: Option<(TimeUnit, f64)>,
    pub(super) says_date: bool,
    /// It has a word for a time of day, such as "Hour", and is no amount of "Hours".
    pub(super) says_clock: bool,
    pub(super) is_blank: bool,
    says_time: bool,
}

impl Name {
    pub(super) fn parse(header: &str) -> Self {
        let mut words = words(header);
        let unit = words.last().and_then(|word| match word.as_str() {
            "ms" | "millis" | "milliseconds" => Some((TimeUnit::Second, 1000.0)),
            word => Some((word.parse().ok()?, 1.0)),
        });
        if unit.is_some() {
            words.pop();
            words.pop_if(|word| word == "in");
        }
        let count = words.len();
        words.retain(|word| !TIME_WORDS.contains(&&**word) && !is_in(FILLERS, word));
        let mut says_time = unit.is_some() || words.len() < count;
        while words.len() > 1 && PREFIXES.split(' ').any(|prefix| prefix == words[0]) {
            words.remove(0);
        }
        let mut stem = words.concat();
        // Words can be run together, as in ORDERDATE.
        if let Some(shorter) = TIME_WORDS.iter().find_map(|word| stem.strip_suffix(word)) {
            (stem, says_time) = (shorter.to_owned(), true);
        }
        let says_date = ["date", "datum", "fecha"].iter().any(|word| key(header).contains(word))
            || key(header).starts_with("data");
        let is_clock_word = |word: &String| CLOCK_WORDS.iter().any(|end| word.ends_with(end));
        let says_clock = key(header) == "hour"
            || unit.is_none() && self::words(header).iter().any(is_clock_word);
        Self { stem, unit, says_date, says_clock, is_blank: header.trim().is_empty(), says_time }
    }

    /// Whether the header says no more than "Date" or "Time" does.
    pub(super) fn is_plain(&self) -> bool {
        self.stem.is_empty() && self.says_time
    }

    /// Whether it could head the times of any event, as "Time", "Time 2" or nothing could.
    pub(super) fn is_any_clock(&self) -> bool {
        let stem = self.stem.trim_end_matches(|c: char| c.is_ascii_digit());
        stem.is_empty() || stem == "day" || CLOCK_WORDS.contains(&stem)
    }

    pub(super) fn dates_a_paper(&self) -> bool {
        self.says_time && is_in(PAPERS, &self.stem)
    }

    pub(super) fn may_date_an_event(&self) -> bool {
        self.role().is_some() || self.dates_a_paper()
    }

    pub(super) fn role(&self) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.rank(role).is_some())
    }

    /// How well the name fits a role, where less is better. A plain "Date" is a last resort.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        if self.stem.is_empty() {
            return (self.says_time && role == Role::Arrival).then_some(usize::MAX);
        }
        let rank = role.names().split(' ').position(|name| name == self.stem)?;
        (self.says_time || WEAK_NAMES.split(' ').all(|name| name != self.stem)).then_some(rank)
    }
}

/// The seconds in a unit that a header names.
pub(super) fn seconds_in((unit, parts): (TimeUnit, f64)) -> f64 {
    unit.seconds() / parts
}

/// Words in lower case, split at punctuation and inside camelCase, without a date's pattern.
pub(super) fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in header.chars() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        previous = character;
    }
    let lower = spaced.to_lowercase();
    let is_pattern = |word: &str| is_in("dd yy yyyy hh ss yyyymmdd hhmm hhmmss 24h", word);
    // Alone, "mm" is millimetres.
    let has_pattern = lower.split_whitespace().any(is_pattern);
    let is_kept = |word: &&str| !(is_pattern(word) || has_pattern && *word == "mm");
    lower.split_whitespace().filter(is_kept).map(String::from).collect()
}

/// The order of a pattern such as `dd.mm.yyyy` in a header.
pub(super) fn date_order(header: &str) -> Option<DateOrder> {
    let orders = [("ddmmyy", DateOrder::DayFirst), ("mmddyy", DateOrder::MonthFirst)];
    orders.into_iter().find(|order| key(header).contains(order.0)).map(|order| order.1)
}

/// The column with a header that the user gave, or the two of `DATE+TIME`.
pub(super) fn find(header: &Row, given: &str) -> Option<(usize, Option<usize>)> {
    let one = |name: &str| {
        let (name, wanted) = (name.trim(), key(name));
        let exact = header.cells().position(|cell| !name.is_empty() && cell.trim() == name);
        exact.or_else(|| header.cells().position(|cell| !wanted.is_empty() && key(cell) == wanted))
    };
    let two = || {
        let (date, time) = given.split_once('+')?;
        Some((one(date)?, Some(one(time)?)))
    };
    two().or_else(|| Some((one(given)?, None)))
}

/// What a header must have, for the message when no row has it.
pub(super) fn wanted(options: &LogOptions) -> String {
    match &options.arrival_column {
        Some(given) => format!("the column {}; check --arrival-column", quoted(given)),
        None => "a column of arrivals, such as \"arrival\" or \"order date\"; name it with \
                 --arrival-column"
            .to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn role(header: &str) -> Option<Role> {
        Name::parse(header).role()
    }

    #[test]
    fn common_names_have_their_role() {
        for header in ["ORDERDATE", "createdAt", "Date of\narrival", "Time in", "Date (dd/mm/yy)"] {
            assert_eq!(role(header), Some(Role::Arrival), "{header}");
        }
        for header in ["Sales order date", "PO Date", "Auftragsdatum", "Bestellt am"] {
            assert_eq!(role(header), Some(Role::Arrival), "{header}");
        }
        assert_eq!(role("Date dispatched"), Some(Role::Completion));
        assert_eq!(role("Actual production start"), Some(Role::Start));
        assert_eq!(role("Finishing Date"), Some(Role::Completion));
        for header in ["", "Order", "Due date", "Service time", "Planned start", "Interarrival"] {
            assert_eq!(role(header), None, "{header}");
        }
    }

    #[test]
    fn a_last_word_can_name_the_unit() {
        assert_eq!(Name::parse("arrival_s").unit, Some((TimeUnit::Second, 1.0)));
        assert_eq!(Name::parse("Arrival (in hours)").unit, Some((TimeUnit::Hour, 1.0)));
        assert_eq!(Name::parse("arrivals").unit, None);
    }
}
