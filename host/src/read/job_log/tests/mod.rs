mod doubts;
mod exports;
mod ledgers;
mod quirks;

use encoding_rs::WINDOWS_1252;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::*;

const CLEAN: &str = "\
customer,arrival,completion
Müller,2025-01-13 06:00,2025-01-13 18:00
Öz,2025-02-01 12:00,2025-02-14 06:00
Weiß,2025-02-02 18:00,
";

type Times = Vec<(f64, Option<f64>)>;

/// The clean log's arrivals and completions, in days.
fn expected() -> Times {
    vec![(0.0, Some(0.5)), (19.25, Some(32.0)), (20.5, None)]
}

fn read(text: impl AsRef<[u8]>, change: impl FnOnce(&mut LogOptions)) -> Result<JobLog> {
    let mut options = LogOptions::default();
    change(&mut options);
    JobLog::from_bytes(text.as_ref(), &options)
}

fn times(log: &JobLog) -> Times {
    log.jobs().iter().map(|job| (job.arrival, job.completion)).collect()
}

#[track_caller]
fn assert_clean(text: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(text.as_ref()).into_owned();
    let log = read(text, |_| {}).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!((times(&log), log.skipped()), (expected(), &[][..]), "{shown}");
    assert!(log.warnings().is_empty(), "{:?}\n{shown}", log.warnings());
}

#[test]
fn encodings_delimiters_and_line_endings_change_nothing() {
    for (delimiter, ending) in [(",", "\n"), (";", "\r\n"), ("\t", "\r"), (";", "\n")] {
        let text = CLEAN.replace(',', delimiter).replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        assert_clean(&text);
        assert_clean(&marked);
        assert_clean(marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_clean(marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        assert_clean(WINDOWS_1252.encode(&text).0);
    }
}

#[test]
fn titles_headers_empty_rows_and_row_order_change_nothing() {
    assert_clean(format!("Orders, all arrivals\nCreated,2025-03-01\n\n{CLEAN}"));
    assert_clean(CLEAN.replace("arrival,completion", "\" ARRIVAL\nTime\", Completed at "));
    assert_clean(CLEAN.replace('\n', "\n\n,,\n"));
    let mut lines: Vec<_> = CLEAN.lines().collect();
    lines[1..].reverse();
    assert_clean(lines.join("\n"));
}

#[test]
fn each_way_to_write_times_gives_the_same_jobs() {
    for text in [
        "arrival;completion\n0;0,5\n19,25;32\n20,5;",
        "received,done\n13.01.2025 06:00,1/13/2025 6:00 PM\n01.02.2025 12:00,2/14/2025 6:00 AM\n\
         02.02.2025 18:00,NULL",
        "order date,order time,end date,end time\n13 Jan 2025,6:00,13 Jan 2025,18:00\n\
         1 Feb 2025,12:00,14 Feb 2025,6:00\n2 Feb 2025,18:00,,",
        "arrival,completion\n2025-01-13T06:00Z,2025-01-13T19:00+01:00\n\
         2025-02-01T07:00-05:00,2025-02-14T06:00Z\n2025-02-02T18:00Z,",
        "order date,finish date\n45670.25,45670.75\n45689.5,45702.25\n45690.75,",
        "order date,finished\n45670.25,45670.75\n45689.5,45702.25\n45690.75,",
        "received,finish date\n45670.25,45670.75\n45689.5,45702.25\n45690.75,",
    ] {
        assert_clean(text);
    }
}

#[test]
fn a_workbook_with_date_cells_gives_the_same_jobs() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write(0, 0, "Orders").unwrap();
    let format = Format::new().set_num_format("m/d/yy h:mm");
    for (row, line) in (2..).zip(CLEAN.lines()) {
        for (column, cell) in (1..).zip(line.split(',')) {
            match ExcelDateTime::parse_from_str(cell) {
                Ok(moment) => sheet.write_with_format(row, column, &moment, &format).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    assert_clean(workbook.save_to_buffer().unwrap());
}

#[test]
fn without_evidence_the_order_of_day_and_month_is_asked_for() {
    let text = "arrival,completion\n01/02/2025,01/13/2025\n01/03/2025,";
    let message = read(text, |_| {}).unwrap_err().to_string();
    assert!(message.contains("\"arrival\"") && message.contains("--date-order"), "{message}");
    let with = |rule: &str| read(text, |o| o.date_orders = vec![rule.parse().unwrap()]).unwrap();
    assert_eq!(times(&with("month-first")), [(0.0, Some(11.0)), (1.0, None)]);
    assert_eq!(times(&with("arrival=mdy")), times(&with("month-first")));
    assert!(with("day-first").notes()[0].contains("\"completion\" are evidently month-first"));
}

#[test]
fn rows_left_out_have_lines_and_reasons() {
    let text = "arrival,completion\n13/01/2025,\n\n,2025-01-20\n01/21/2025,\nsoon,\n\
                15/01/2025,2025-01-14\n16/01/2025,a,b\n17/01/2025,2025-01-18\nTotal,7";
    let log = read(text, |_| {}).unwrap();
    assert_eq!(times(&log), [(0.0, None), (4.0, Some(5.0))]);
    let reasons = [
        (4, "no arrival"),
        (5, "month-first in a day-first column"),
        (6, "\"soon\" is not a date"),
        (7, "completed before it arrives"),
        (8, "3 cells"),
        (10, "totals"),
    ];
    assert_eq!(log.skipped().len(), reasons.len());
    for (row, (line, reason)) in log.skipped().iter().zip(reasons) {
        assert!(row.line == line && row.reason.contains(reason), "{row:?}");
    }
}

#[test]
fn columns_can_be_named() {
    let text = "Tag,Uhr,Weg\n2025-01-13,06:00,2025-01-13 18:00";
    assert!(read(text, |_| {}).unwrap_err().to_string().contains("--arrival-column"));
    let named = |completion: &str| {
        read(text, |options| {
            options.arrival_column = Some("tag+uhr".into());
            options.completion_column = Some(completion.into());
        })
    };
    assert_eq!(times(&named("WEG").unwrap()), expected()[..1]);
    assert!(named("Ziel").unwrap_err().to_string().contains("one of \"Tag\", \"Uhr\", \"Weg\""));
}

#[test]
fn times_are_converted_to_the_unit_asked_for() {
    let in_hours = |text: &str| times(&read(text, |o| o.time_unit = Some(TimeUnit::Hour)).unwrap());
    assert_eq!(in_hours(CLEAN)[0], (0.0, Some(12.0)));
    assert_eq!(in_hours("arrival_s,completion_min\n1800,90"), [(0.5, Some(1.5))]);
    assert_eq!(in_hours("arrival,completion\n3,4"), [(3.0, Some(4.0))]);
}

fn within(text: &str, from: Option<&str>, until: &str) -> Result<JobLog> {
    read(text, |options| {
        (options.sheet.from, options.sheet.until) = (from.map(Into::into), Some(until.into()))
    })
}

#[test]
fn from_and_until_choose_jobs_and_leave_later_completions_open() {
    let log = within(CLEAN, None, "2025-02-01").unwrap();
    assert_eq!(times(&log), [(0.0, Some(0.5)), (19.25, None)]);
    assert_eq!(
        (log.first_day(), log.end(), log.skipped()),
        (Some(20_101.25), Some(19.75), &[][..])
    );
    let whole = read(CLEAN, |_| {}).unwrap().before(19.75);
    assert_eq!((whole.jobs(), whole.materials()), (log.jobs(), log.materials()));

    let february = within(CLEAN, Some("2025-02"), "2025-02").unwrap();
    assert_eq!((times(&february), february.end()), (vec![(0.0, Some(12.75)), (1.25, None)], None));
    assert_eq!(
        times(&within("arrival,end\n1,2\n3,4\n5,6", Some("3"), "5").unwrap()),
        [(3.0, Some(4.0)), (5.0, None)]
    );
    let steps = "Case,Timestamp\nA,2025-01-13\nA,2025-01-14\nA,2025-01-20";
    assert_eq!(times(&within(steps, None, "2025-01-15").unwrap()), [(0.0, None)]);
    assert!(within(CLEAN, None, "2024").unwrap_err().to_string().contains("widen them"));
}
