//! The same three jobs, as different systems write them.

use super::*;

/// Each job's arrival and completion in hours, and its units of all materials.
fn jobs(log: &JobLog) -> Vec<(f64, Option<f64>, u32)> {
    let each: Vec<_> = log.materials().iter().map(|m| m.units_of_each(log.jobs().len())).collect();
    let job = |(job, place): (&Job, usize)| {
        (job.arrival, job.completion, each.iter().map(|units| units[place]).sum())
    };
    log.jobs().iter().zip(0..).map(job).collect()
}

/// `@1 8` is 08:00 on the first of three days, and `|` ends a row.
fn spelt(text: &str) -> String {
    let mut parts = text.split('@');
    let first = parts.next().unwrap().to_owned();
    let dated = parts.map(|part| {
        let end = part.find([',', '|']).unwrap_or(part.len());
        let (day, hour) = part[..end].split_once(' ').unwrap();
        format!("2025-03-2{day} {hour:0>2}:00{}", &part[end..])
    });
    (first + &dated.collect::<String>()).replace('|', "\n")
}

#[track_caller]
fn in_hours(text: &str, change: impl FnOnce(&mut LogOptions)) -> JobLog {
    let hourly = |options: &mut LogOptions| {
        options.time_unit = Some(TimeUnit::Hour);
        change(options);
    };
    read(spelt(text), hourly).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[track_caller]
fn assert_three(text: &str, [a, b, c]: [u32; 3]) -> JobLog {
    let log = in_hours(text, |_| {});
    assert_eq!(
        jobs(&log),
        [(0.0, Some(4.0), a), (24.0, Some(28.0), b), (48.0, Some(52.0), c)],
        "{text}"
    );
    assert!(log.warnings().is_empty(), "{:?}\n{text}", log.warnings());
    log
}

#[test]
fn order_lines_are_joined_under_many_headers() {
    for header in [
        "Order ID,Status,Sale Date,Date Shipped,Quantity",
        "Order Number,Order Status,Order Date,Completed Date,Quantity (- Refund)",
        "order_id,post_status,date_created_gmt,date_completed_gmt,product_qty",
        "Order #,State,Created,Finished,Qty",
        "Reference,State,Creation Date,Effective Date,Order Lines/Quantity",
        "Auftragsnummer,Status,Auftragsdatum,Fertig am,Menge",
        "N° de commande,Statut,Date de commande,Date de fin,Quantité",
        "Número de pedido,Estado,Fecha de pedido,Fecha de envío,Cantidad",
        "Numero ordine,Stato,Data ordine,Data fine,Quantità",
        "Ordernummer,Status,Orderdatum,Einddatum,Aantal",
    ] {
        for rows in [
            "1,paid,@1 8,@1 12,1|1,paid,@1 8,@1 12,2|2,paid,@2 8,@2 12,2|3,,@3 8,@3 12,4|3,,@3 8,@3 11,1",
            "1,paid,@1 8,@1 12,1|1,,,,2|2,paid,@2 8,@2 12,2|9,void,@2 9,,7|9,,,,7|3,,@3 8,@3 12,5",
            "1,paid,@1 8,@1 12,1|,,,,2|9,void,@2 9,,7|,,,,7|2,paid,@2 8,@2 12,2|3,,@3 8,@3 12,5",
            "3,ok,@3 8,@3 12,4|1,void,@1 8,,9|2,ok,@2 8,@2 12,2|1,ok,@1 8,@1 12,3|3,ok,@3 8,,1",
        ] {
            assert_three(&format!("{header}|{rows}"), [3, 2, 5]);
        }
    }
}

#[test]
fn what_may_not_be_an_order_number_joins_nothing() {
    for header in ["Name", "Job", "Customer ID"] {
        let text = format!("{header},Received,Finished|a1,@1 8,@1 12|a1,@2 8,@2 12|b2,@3 8,@3 12");
        let log = assert_three(&text, [1; 3]);
        assert_eq!(log.notes().iter().any(|note| note.contains("--rows")), header != "Customer ID");
        assert_eq!(
            in_hours(&text, |options| options.job_column = Some(header.into())).jobs().len(),
            2
        );
    }
}

#[test]
fn cancelled_orders_are_told_from_those_that_stand() {
    let log = |header: &str, stands: &str, cancelled: &str| {
        format!(
            "Received,Finished,{header}|@1 8,@1 12,{stands}|@1 9,,{cancelled}|@2 8,@2 12,|@3 8,@3 12,"
        )
    };
    let words = "Canceled|wc-cancelled|REFUNDED|voided|cancel|wc-failed|Storniert|Annulée|Cancelado|geannuleerd";
    for word in words.split('|') {
        for stands in ["partially_refunded", "failed", "Not cancelled"] {
            assert_three(&log("Status", stands, word), [1; 3]);
        }
    }
    for (header, stands, cancelled) in [
        ("Cancelled at", "", "@1 10"),
        ("Cancellation date", "0000-00-00", "@1 10"),
        ("is_canceled", "FALSE", "TRUE"),
        ("Storniert", "nein", "x"),
    ] {
        assert_three(&log(header, stands, cancelled), [1; 3]);
    }
    let own = in_hours(&log("Status", "refunded", "Quote"), |o| o.leave_out = vec!["quote".into()]);
    assert_eq!((own.jobs().len(), own.skipped()[0].line), (3, 3));
    assert_three("Received,Finished,Refunded|@1 8,@1 12,4.50|@2 8,@2 12,|@3 8,@3 12,", [1; 3]);
    assert_three(
        "Received,Finished,Cancel date|@1 8,@1 12,@9 8|@2 8,@2 12,@9 8|@3 8,@3 12,@9 8",
        [1; 3],
    );
}

#[test]
fn steps_last_from_the_first_to_the_last() {
    let instants =
        "A,cut,@1 8,3|B,cut,@2 8,2|A,weld,@1 12,3|B,weld,@2 12,2|C,weld,@3 12,5|C,cut,@3 8,5";
    let spans = "1,cut,@1 8,@1 9,3|1,weld,@1 10,@1 12,3|2,cut,@2 8,@2 12,2|3,weld,@3 9,@3 12,5|3,cut,@3 8,@3 9,5";
    let durations = "1,cut,@1 8,60,3|1,weld,@1 10,120,3|2,cut,@2 8,240,2|3,cut,@3 8,240,5";
    for (header, rows) in [
        ("case:concept:name,concept:name,time:timestamp,case:Quantity", instants),
        ("Case ID,Activity,Complete Timestamp,Qty", instants),
        ("Order,Event,Timestamp,Qty", instants),
        ("case:concept:name,concept:name,start_timestamp,time:timestamp,Qty", spans),
        ("Case ID,Activity,Start Timestamp,Complete Timestamp,Work Order  Qty", spans),
        ("Work Order,Operation,Start,End,Quantity", spans),
        ("Auftrag,Maschine,Beginn,Ende,Menge", spans),
        ("Job,Step,Start,Duration (min),Pcs", durations),
    ] {
        assert_three(&format!("{header}|{rows}"), [3, 2, 5]);
    }
    let open = in_hours("Case,Start,End|A,@1 8,@1 9|A,@1 10,", |_| {});
    assert_eq!(jobs(&open), [(0.0, None, 1)]);
}

#[test]
fn a_print_counts_however_it_ended() {
    let octoprint = "User,Print result [success canceled failed],Start Datetime [dd.mm.yyyy hh:mm],Duration,\
        File Name,Material,Diameter [mm],Used Length [mm],Calculated Length [mm],Used Weight [g]|\
        a,success,01.03.2025 08:00,4h0m0s,a.gcode,PLA,1.75,990.1,990,3.2|\
        a,failed,02.03.2025 08:00,4h,a.gcode,pla,1.75,600.1,990,2.1|\
        a,canceled,03.03.2025 08:00,240m0s,b.gcode,PETG,1.75,1500.1,1990,4.6";
    assert_eq!(assert_three(octoprint, [3, 2, 5]).unit_size.as_deref(), Some("1 g"));
    let moonraker = "job_id,filename,status,start_time,print_duration,total_duration,filament_used|\
        00A,a.gcode,completed,1740816000.0,14000.5,14400.0,3000.0|\
        00B,a.gcode,klippy_shutdown,1740902400.0,14000.5,14400.0,2000.0|\
        00C,b.gcode,cancelled,1740903400.0,0.0,0.0,0.0|\
        00D,b.gcode,cancelled,1740988800.0,14000.5,14400.0,5000.0";
    assert_three(moonraker, [3000, 2000, 5000]);
}

#[test]
fn durations_are_read_by_their_header_or_their_cells() {
    let log = |header: &str, cell: &str| format!("{header}|@1 8,{cell}|@2 8,{cell}|@3 8,{cell}");
    for (header, cell) in [
        ("Start,Duration (h)", "4"),
        ("Start,duration_s", "14400"),
        ("Started,Print time", "04:00:00"),
        ("Start time,Run time", "3h 60m"),
        ("Start,Hours", "4"),
        ("Beginn,Dauer [min]", "240"),
        ("Timestamp,Print time", "14400"),
        ("Received,Machine hours", "4.0"),
    ] {
        assert_three(&log(header, cell), [1; 3]);
    }
    let bare = log("Start,Duration", "4");
    assert!(in_hours(&bare, |_| {}).warnings()[0].contains("--duration-unit"));
    assert_eq!(jobs(&in_hours(&bare, |o| o.duration_unit = Some(TimeUnit::Hour)))[0].1, Some(4.0));
    let queue = in_hours("arrival,service time|0,3|1,2", |_| {});
    assert_eq!(times(&queue), [(0.0, Some(3.0)), (1.0, Some(5.0))]);
}

#[test]
fn weights_and_lengths_become_whole_units_with_the_same_total() {
    for (header, [a, b, c], size, expected) in [
        ("Weight (kg)", ["1.5", "1", "2.5"], "500 g", [3, 2, 5]),
        ("Qty", ["1.5 kg", "1000g", "2.5 kg"], "0.5", [3, 2, 5]),
        ("Length [mm]", ["3000", "2000", "5000"], "m", [3, 2, 5]),
        ("Qty", ["0.4", "0.4", "0.4"], "1", [0, 1, 0]),
        ("Qty", ["3 pcs", "", "5x"], "1", [3, 3, 5]),
    ] {
        let text = format!("Received,{header}|@1 8,{a}|@2 8,{b}|@3 8,{c}");
        let log = in_hours(&text, |options| options.unit_size = Some(size.parse().unwrap()));
        assert_eq!(log.materials()[0].units_of_each(3), expected, "{text}");
    }
    let in_kilos = |options: &mut LogOptions| options.unit_size = "1kg".parse().ok();
    assert!(read("arrival,qty\n1,2", in_kilos).unwrap_err().to_string().contains("plain number"));
    assert!(["0", "-1", "nan", "2 bags", ""].iter().all(|size| size.parse::<UnitSize>().is_err()));
}

#[test]
fn a_material_is_one_however_it_is_typed() {
    let names = ["Chêne 20", "CHE\u{302}NE-20.", " chêne２０", "Chêne 2.0", "PLA", "PLA+"];
    let rows: String = names.iter().map(|name| format!("|@1 8,{name}")).collect();
    let log = in_hours(&format!("Received,Matériau{rows}"), |_| {});
    assert_eq!(
        log.materials().iter().map(|material| material.jobs).collect::<Vec<_>>(),
        [3, 1, 1, 1]
    );
}

#[test]
fn a_long_log_is_settled_from_rows_all_through_it() {
    let note = "x".repeat(4000);
    let row = |job: u32| format!("{:02}/01/2025 09:00 GMT,{note}\n", 1 + job / 200);
    let rows: String = (0..3000).map(row).collect();
    let log = read(format!("arrival,note\n{rows}16/01/2025 10:00 CET,"), |_| {}).unwrap();
    assert_eq!((log.jobs().len(), log.jobs()[3000].arrival), (3001, 15.0));
}

#[test]
fn zones_come_from_the_database() {
    let hours = |rows: &str, zone: Option<&str>| {
        times(&in_hours(&format!("Received,Finished|{rows}"), |o| {
            o.time_zone = zone.map(Into::into)
        }))
    };
    for (rows, zone) in [
        ("2025-03-09 01:00 EST,2025-03-09 04:00 EDT", None),
        ("2025-03-09 01:00 CST,2025-03-09 04:00 CDT", None),
        ("2025-03-30 00:00 GMT,2025-03-30 03:00 IST", None),
        ("2025-01-01 05:30 IST,2025-01-01 02:00 UTC", Some("Asia/Kolkata")),
        ("2025-10-05 01:00 AEST,2025-10-05 04:00 AEDT", None),
        ("30.03.2025 01:00 MEZ,30.03.2025 04:00 MESZ", None),
        ("2025-03-09 01:00 America/New_York,2025-03-09T04:00[America/New_York]", None),
        ("2025-01-01 01:00 SGT,2025-01-01 03:00 SGT", None),
        ("2025-03-30 01:00,2025-03-30 04:00", Some("Europe/Berlin")),
        ("2025-07-01 10:00,2025-07-01T10:00Z", Some("berlin")),
        ("1743292800,1743300000", Some("Europe/Berlin")),
    ] {
        assert_eq!(hours(rows, zone), [(0.0, Some(2.0))], "{rows}");
    }
    let repeated_hour = "2025-10-26 02:45,2025-10-26 02:15";
    assert_eq!(hours(repeated_hour, Some("Europe/Berlin")), [(0.0, Some(0.5))]);
    let lost = read(format!("arrival,end\n{repeated_hour}"), |_| {}).unwrap_err();
    assert!(lost.to_string().contains("--time-zone"), "{lost}");
    assert!(read(CLEAN, |options| options.time_zone = Some("Mars".into())).is_err());
}

#[test]
fn times_with_no_date_roll_past_midnight() {
    let expected = [(0.0, Some(1.0)), (1.5, Some(3.0)), (4.0, Some(5.0))];
    for rows in [
        "22:00,23:00|23:30,01:00|02:00,03:00",
        "22:00,23:00|23:30,25:00|26:00,27:00",
        "22:00,23:00|23:30,1900-01-01 01:00|02:00,03:00",
    ] {
        assert_eq!(times(&in_hours(&format!("Start,End|{rows}"), |_| {})), expected, "{rows}");
    }
    let shuffled = in_hours("Time in|09:00|08:00|10:00|11:00", |_| {});
    assert_eq!(shuffled.jobs()[3].arrival, 3.0);
}

#[test]
fn a_mistyped_year_in_any_column_loses_only_its_job() {
    let rows: String = (1..8).map(|day| format!("@{day} 8,@{day} 12|")).collect();
    for (arrival, end) in [(2024, 2024), (2052, 2052), (2015, 2025), (2025, 2026), (2024, 2025)] {
        let log = in_hours(
            &format!("Received,Finished|{rows}{arrival}-03-28 08:00,{end}-03-28 12:00"),
            |_| {},
        );
        assert_eq!((log.jobs().len(), log.skipped()[0].line), (7, 9), "{arrival} {end}");
    }
    let sparse = "Received|2021-01-13|2021-09-13|2022-11-13|2023-02-13|2024-06-13";
    assert!(in_hours(sparse, |_| {}).skipped().is_empty());
}

#[test]
fn a_shift_follows_the_shops_own_clock() {
    // Friday afternoon to Monday morning, across a change of the clocks.
    for (row, zone) in [
        ("2025-03-28 15:00,2025-03-31 09:00", None),
        ("2025-03-28 15:00 +0100,2025-03-31 09:00 +0200", None),
        ("2025-03-28T14:00Z,2025-03-31T07:00Z", Some("Europe/Berlin".to_owned())),
    ] {
        let log = in_hours(&format!("Received,Finished|{row}"), |options| {
            (options.shift, options.time_zone) = ("Mon-Fri 8-16".parse().ok(), zone);
        });
        assert_eq!(log.working.unwrap().jobs[0].completion, Some(2.0), "{row}");
    }
}

#[test]
fn a_column_of_amounts_is_no_material_whatever_its_name() {
    for header in ["filament_used", "Filament (mm)", "Material used", "Filament used [mm]"] {
        let text = format!("Start,End,{header}|@1 8,@1 12,5230|@2 8,@2 12,1200|@3 8,@3 12,5230");
        assert_eq!(assert_three(&text, [5230, 1200, 5230]).columns().material, None, "{header}");
    }
    let named = assert_three(
        "Start,End,Material used|@1 8,@1 12,Oak|@2 8,@2 12,Ash|@3 8,@3 12,Oak",
        [1; 3],
    );
    assert_eq!(named.materials().len(), 2);
}

#[test]
fn a_row_of_units_belongs_to_the_header() {
    assert_three("Job,Start,Duration,Quantity|,,h,kg|A,@1 8,4,2|B,@2 8,4,3|C,@3 8,4,5", [2, 3, 5]);
}

const LINES: &str = "7,@1 8,@1 12,1|7,@1 8,@1 12,2|8,@2 8,@2 12,2|9,@3 8,@3 12,5";

#[test]
fn the_number_and_date_of_an_orders_papers_stand_in_for_its_own() {
    for header in [
        "Belegnr.,Belegdatum",
        "InvoiceNo,InvoiceDate",
        "Document No.,Posting Date",
        "Transaction ID,Transaction date",
        "ORDERNUM,Sales date",
        "N° de facture,Date de facture",
    ] {
        assert_three(&format!("{header},Finished,Qty|{LINES}"), [3, 2, 5]);
    }
    let numbered = "ID,DocNum,Created,Finished,Qty|1,7,@1 8,@1 12,1|2,7,@1 8,@1 12,2|\
                    3,8,@2 8,@2 12,2|4,9,@3 8,@3 12,5";
    assert_three(numbered, [3, 2, 5]);
    let billed = "Invoice date,Start,End|@4 8,@1 8,@1 12|@4 8,@2 8,@2 12|@4 9,@3 8,@3 12";
    assert_three(billed, [1, 1, 1]);
}

#[test]
fn a_column_that_behaves_as_an_orders_number_is_named_with_its_flag() {
    let is_named = |rows: &str| {
        let log = in_hours(&format!("Zakázka,Created,Finished,Qty|{rows}"), |_| {});
        assert_eq!(log.jobs().len(), 4);
        log.notes().iter().any(|note| note.contains("--job-column \"Zakázka\""))
    };
    assert!(is_named(LINES));
    assert!(!is_named(&LINES.replace("9,", "7,")));
}

#[test]
fn a_time_written_more_coarsely_than_the_one_before_loses_no_job() {
    for (arrival, start, is_kept) in [
        ("08:00:10.75", "08:00:10", true),
        ("08:00:59", "08:00", true),
        ("08:00:12", "08:00:10", false),
        ("08:01:00", "08:00", false),
    ] {
        let day = "2025-03-21";
        let rows = format!("@0 8,@0 8,@0 9|{day} {arrival},{day} {start},@1 9");
        let log = in_hours(&format!("arrival,start,end|{rows}"), |_| {});
        assert_eq!(log.jobs().len(), 1 + usize::from(is_kept), "{arrival}");
        assert!(log.jobs().iter().all(|job| job.start == Some(job.arrival)), "{arrival}");
    }
    let clocks =
        in_hours("arrival,start,end|08:00:30,08:00,09:00:30|10:00:00,10:00,11:00:00", |_| {});
    assert_eq!(clocks.jobs()[0].completion, Some(1.0));
}

#[test]
fn statuses_are_known_by_their_words_under_any_header() {
    let rows = "@1 8,@1 12,paid|@2 8,@2 12,paid|@2 9,,Refunded|@3 8,@3 12,paid";
    assert_three(&format!("Created,Finished,Payment|{rows}"), [1, 1, 1]);
    for rows in [rows.replace("Refunded", "Stornoway"), rows.replace("paid", "")] {
        assert_eq!(in_hours(&format!("Created,Finished,Remark|{rows}"), |_| {}).jobs().len(), 4);
    }
}

#[test]
fn a_column_that_may_hold_quantities_is_named_with_its_flag() {
    for header in ["Amount", "Count", "Sheets used"] {
        let rows = "@1 8,@1 12,3|@2 8,@2 12,2|@3 8,@3 12,5";
        let text = format!("Created,Finished,{header}|{rows}");
        let refusal = read(spelt(&text), |_| {}).unwrap_err().to_string();
        assert!(refusal.contains(&format!("--column \"{header}=quantity\"")), "{refusal}");
        assert_eq!(in_hours(&text, |o| o.quantity_column = Some("none".into())).units(), 3.0);
    }
}

#[test]
fn the_kind_of_space_in_an_orders_number_does_not_count() {
    let rows = LINES.replacen("7,", "A\u{a0}7,", 1).replace("|7,", "|A 7,");
    assert_three(&format!("Order,Created,Finished,Qty|{rows}"), [3, 2, 5]);
}
