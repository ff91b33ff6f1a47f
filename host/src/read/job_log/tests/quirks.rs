//! Files that must give the same jobs as the clean log.

use super::*;

/// The clean log with dates and times of day apart. `clocks` are 06:00, 12:00 and 18:00.
fn split(header: &str, [six, noon, eighteen]: [&str; 3]) -> String {
    format!(
        "{header}\n2025-01-13;{six};2025-01-13;{eighteen}\n2025-02-01;{noon};2025-02-14;{six}\n\
         2025-02-02;{eighteen};;"
    )
}

const PAIRS: &str = "Order date;Order time;End date;End time";

fn name_pairs(options: &mut LogOptions) {
    options.arrival_column = Some("Order date+Order time".into());
    options.completion_column = Some("End time+End date".into());
}

#[test]
fn a_clock_without_colons_is_read_by_its_column() {
    for clocks in [
        ["0600", "1200", "1800"],
        ["600", "1200", "1800"],
        ["060000", "120000", "180000"],
        ["60000", "120000", "180000"],
        ["06.00", "12.00", "18.00"],
        ["06.00.00", "12.00.00", "18.00.00"],
        ["0.25", "0.5", "0.75"],
        ["0,25", "0,5", "0,75"],
        ["6h00", "12h00", "18h00"],
        ["6 AM", "12 PM", "6.00 pm"],
    ] {
        let text = split(PAIRS, clocks);
        assert_clean(&text);
        assert_eq!(times(&read(&text, name_pairs).unwrap()), expected(), "{text}");
    }
}

#[test]
fn the_other_columns_show_what_is_a_clock() {
    for text in [
        "Order date,Order time,End date,End time\n2025-01-13,08.15.10,2025-01-13,11.15.10",
        "Date,Arrival,Completion\n2025-01-13,830,1130",
        "Time in,Time out\n0930,1230",
    ] {
        let log = read(text, |options| options.time_unit = Some(TimeUnit::Hour)).unwrap();
        assert_eq!(times(&log), [(0.0, Some(3.0))], "{text}");
    }
}

#[test]
fn a_clock_of_unclear_numbers_needs_its_unit() {
    for (clocks, unit) in [(["6", "12", "18"], "hour"), (["360", "720", "1080"], "minute")] {
        let text = split(PAIRS, clocks);
        assert!(read(&text, name_pairs).unwrap_err().to_string().contains("--number-unit"));
        assert!(read(&text, |_| {}).unwrap().warnings()[0].contains("not clearly times of day"));
        let log = read(&text, |options| options.number_unit = unit.parse().ok()).unwrap();
        assert_eq!(times(&log), expected());
    }
}

#[test]
fn a_clock_joins_its_date_under_any_fitting_header() {
    for header in [
        "Received;Time;Finished;Time",
        "Received;Time;Finished;Time.1",
        "Received;Hour;Finished;Hour",
        "Received;;Finished;",
        "Order date;Time in;Finished;Time out",
        "Received;;Finished;\nDate;Time;Date;Time",
    ] {
        assert_clean(split(header, ["6:00", "12:00", "18:00"]));
        assert_clean(split(header, ["600", "1200", "1800"]));
    }
    let log = read(split("Received;Setup;Finished;Run", ["6:00"; 3]), |_| {}).unwrap();
    assert!(log.notes()[0].contains("--arrival-column \"Received+Setup\""), "{:?}", log.notes());
}

#[test]
fn a_title_does_not_pass_for_the_header() {
    for title in [
        "Order date",
        "Sorted by,Order date,ascending,all plants",
        "Orders;order date;plant;user;page",
        "Created,Start date,End date,User\n2025-03-01,2025-01-01,2025-02-28,me\n",
    ] {
        assert_clean(format!("{title}\n{CLEAN}"));
        assert_clean(format!("{title}\n{}", CLEAN.replace(',', "\t")));
    }
    let unknown = read("Order date,,\nNo,Tag,Weg\n1,5,6\n2,7,8", |_| {}).unwrap_err();
    assert!(unknown.to_string().contains("Line 2 has \"No\""), "{unknown}");
}

#[test]
fn a_mark_for_not_yet_is_an_open_job() {
    for mark in ["WIP", "Open", "pending", "9999-12-31", "31.12.9999 23:59", "1900-01-01", "0"] {
        assert_clean(CLEAN.replace("18:00,\n", &format!("18:00,{mark}\n")));
    }
    assert_clean(split(PAIRS, ["6:00", "12:00", "18:00"]).replace(";;", ";9999-12-31;23:59"));
    for other in ["cancelled", "2205-02-14"] {
        let log = read(CLEAN.replace("18:00,\n", &format!("18:00,{other}\n")), |_| {}).unwrap();
        assert_eq!(log.skipped().len(), 1, "{other}");
    }
}

#[test]
fn totals_of_plain_numbers_are_no_jobs() {
    for foot in ["Total jobs:,3,5", ",3,5"] {
        let log = read(format!("job,arrival,completion\na,1,2\nb,2,3\n{foot}"), |_| {}).unwrap();
        assert!(log.jobs().len() == 2 && log.skipped()[0].reason.contains("totals"), "{foot}");
    }
}

#[test]
fn long_numbers_are_dates() {
    for rows in [
        "1736748000,1736791200\n1738411200,1739512800\n1738519200,0",
        "1736748000000,1736791200000\n1738411200000,1739512800000\n1738519200000,",
        "202501130600,202501131800\n202502011200,202502140600\n202502021800,",
        "2025011306,2025011318\n2025020112,2025021406\n2025020218,",
    ] {
        assert_clean(format!("arrival,completion\n{rows}"));
    }
}

#[test]
fn a_short_year_is_placed_by_evidence_or_asked_for() {
    let arrivals = |rows: &str| {
        let log = read(format!("arrival\n{}", rows.replace(' ', "\n")), |_| {})?;
        Ok::<_, Error>(log.jobs().iter().map(|job| job.arrival).collect::<Vec<_>>())
    };
    for rows in [
        "25-01-06 25-01-07 25-01-09 25-01-16",
        "06-01-25 07-01-25 09-01-25 16-01-25",
        "1/6/25 1/7/25 1/9/25 1/16/25",
        "98.01.06 98.01.07 98.01.09 98.01.16",
    ] {
        assert_eq!(arrivals(rows).unwrap(), [0.0, 1.0, 3.0, 10.0], "{rows}");
    }
    assert!(arrivals("25-01-06 25-02-07").unwrap_err().to_string().contains("or year-first"));
}
