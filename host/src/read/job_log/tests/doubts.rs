//! Files that cannot be read for sure, and what is said of them.

use super::*;

/// The log must have one warning, which contains `cause`, or none if that is empty.
#[track_caller]
fn warned(text: &str, cause: &str) -> JobLog {
    let log = read(text, |options| options.time_unit = Some(TimeUnit::Hour)).unwrap();
    let found: Vec<_> = log.warnings().iter().map(|warning| warning.contains(cause)).collect();
    assert_eq!(found, vec![true; cause.len().min(1)], "{:?}\n{text}", log.warnings());
    log
}

#[test]
fn a_date_alone_is_put_within_its_day() {
    for end in ["", " 00:00:00"] {
        let text = format!(
            "arrival,completion\n2025-01-13 08:00,2025-01-13{end}\n2025-01-13 10:00,2025-01-14{end}"
        );
        assert_eq!(times(&warned(&text, "no time of day")), [(0.0, Some(8.0)), (2.0, Some(28.0))]);
    }
    let text = "arrival,start,completion\n2025-01-13 08:00,2025-01-13,2025-01-13 12:00";
    assert_eq!(warned(text, "no time of day").jobs()[0].start, Some(2.0));
    warned("arrival,completion\n2025-01-13,2025-01-13 12:00", "start of its day");
    assert_eq!(times(&warned("arrival,completion\n2025-01-13,2025-01-13", "")), [(0.0, Some(0.0))]);
}

#[test]
fn a_job_can_run_past_midnight() {
    for date in ["Date", "Order date"] {
        for rows in
            ["2025-01-13,22:00,01:30\n2025-01-14,08:00,", "2025-01-13,2200,130\n2025-01-14,800,"]
        {
            let log = warned(&format!("{date},Time in,Time out\n{rows}"), "");
            assert_eq!(times(&log), [(0.0, Some(3.5)), (10.0, None)]);
            assert!(log.notes().iter().any(|note| note.contains("next day")));
        }
    }
    warned("Date,Time in,Time out\n2025-01-13,11:00,1:00", "over 12 hours");
}

#[test]
fn many_rows_left_out_bias_the_rates() {
    let rows: String = (0..40).map(|job| format!("{job},{job}.5\n")).collect();
    for (extra, cause) in [
        ("50,?\n51,?", ""),
        ("50,?\n51,?\n52,1", "3 of 43 rows (7%) were left out"),
        ("arrival,completion\nTotal,1\nAverage,1", ""),
    ] {
        warned(&format!("arrival,completion\n{rows}{extra}"), cause);
    }
}

#[test]
fn copied_rows_are_told_from_jobs_that_look_alike() {
    for (rows, cause) in [
        ("1 2 3 arrival 1 2 3", "(3 of 6)"),
        ("1 1 2 2 3 3 4 4 5 5 6 6 7 7 8 8", "line 3 repeats line 2"),
        ("1 1 2 2 3 3", ""),
        ("1 2 3 4 5 6 2 3 4 5 6 7", "(5 of 12)"),
        ("1,a 2,b 2,b 3,c", "(1 of 4)"),
        ("1,a 2,b 2,c 3,d", ""),
        ("1,a 2,b 2,b 3,a", ""),
        ("1 1 1 2 3 3 4", ""),
    ] {
        let header = if rows.contains(',') { "arrival,label" } else { "arrival" };
        warned(&format!("{header}\n{}", rows.replace(' ', "\n")), cause);
    }
    // A copy of an order's row is no second job, but it doubles the units.
    assert_eq!(warned("arrival,job\n1,a\n2,b\n2,b\n3,c", "").jobs().len(), 3);
    warned("arrival,job,qty\n1,a,1\n2,b,1\n2,b,1\n3,c,1", "the units are too high");
}

#[test]
fn dates_that_a_spreadsheet_half_converted_are_noticed() {
    for (rows, cause) in [
        ("2025-10-01\n2025-11-01\n13/01/2025\n14/01/2025", "swapped day and month"),
        ("45931\n45962\n13/01/2025\n14/01/2025", "swapped day and month"),
        ("2025-01-10\n2025-01-15\n13/01/2025", ""),
        ("2025-01-10\n11/01/2025\n13/01/2025", ""),
    ] {
        warned(&format!("Order date\n{rows}"), cause);
    }
}

#[test]
fn with_no_completions_the_unused_dates_are_listed() {
    let log = warned("Received,Item,Due,Handover\n2025-01-13,a,2025-01-20,2025-01-19", "");
    for message in [&log.notes()[0], &log.completion_cure()] {
        assert!(message.contains("\"Due\", \"Handover\""), "{message}");
    }
}
