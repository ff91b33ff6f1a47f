//! `lotwise shelf`, over a pseudo-terminal.

use std::process::{Command, Output};
use std::time::{Duration, Instant};

use lotwise_board_tests::{Emulated, Terminal, built, field};

/// Bolts have about 300 a month, and hinges 60 in fits and starts.
const PARTS: &str = "\
Part,Order cost,Unit cost,Holding rate,Lead time (days),Pack size,Service level,Stock,On order,\
2024-01,2024-02,2024-03,2024-04,2024-05,2024-06,2024-07,2024-08,2024-09,2024-10,2024-11,2024-12
Bolt M6,30,2,25%,7,50,97%,400,,290,310,305,295,300,315,285,300,310,290,305,295
HINGE-110,35,4,25%,14,1,95%,20,90,0,150,0,90,0,0,180,30,0,150,0,120
Knob,35,4,25%,14,1,95%,8,,0,0,0,0,0,0,0,0,0,0,0,0
";

fn lotwise(port: &str, flags: &[&str]) -> Command {
    let mut command = Command::new(built("LOTWISE"));
    command.args(["shelf", port]).args(flags);
    command
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_sheet_is_loaded_through_resets_and_listed() {
    let (mut board, mut terminal) = (Emulated::start_shelf(), Terminal::open());
    let (folder, port) = (tempfile::tempdir().unwrap(), terminal.path.clone());
    let sheet = folder.path().join("parts.csv");
    std::fs::write(&sheet, PARTS).unwrap();
    board.tell(&["bin 1 name Glue", "bin 1 stock 3 #41"]);
    let load = ["--parts", sheet.to_str().unwrap(), "--clock", "2025-01-06T08:00", "--csv"];

    // One reset takes a line, and one takes the reply to an event that has been counted.
    let mut resets = vec!["service_level", "ordered"];
    let csv = printed(terminal.run(&mut lotwise(&port, &load), &mut board, |board, bytes| {
        let line = String::from_utf8_lossy(bytes);
        match resets.extract_if(.., |word| line.contains(*word)).next() {
            Some("ordered") => drop(board.tell(&[line.trim()])),
            Some(_) => {}
            None => return board.send(bytes),
        }
        board.press_reset();
    }));
    assert!(resets.is_empty());
    let rows: Vec<Vec<_>> = csv.lines().map(|row| row.split(',').collect()).collect();
    let books = [
        "bin,name,stock,owed,on_order",
        "1,Glue,3,0,0",
        "2,Bolt_M6,400,0,0",
        "3,HINGE-110,20,0,90",
        "4,Knob,8,0,0",
    ];
    assert_eq!(rows.iter().map(|row| row[..5].join(",")).collect::<Vec<_>>(), books);
    let [bolt, hinge] =
        [2, 3].map(|row| [7, 8].map(|cell| rows[row][cell].parse::<f64>().unwrap()));
    assert!((9.0..11.0).contains(&bolt[0]) && bolt[1] < 5.0, "{bolt:?}");
    assert!((1.5..3.0).contains(&hinge[0]) && hinge[1] > 8.0, "{hinge:?}");
    let settings = board.ask("bin bolt_m6 settings");
    assert_eq!(["service_level", "pack_size"].map(|name| field(&settings, name)), ["0.97", "50"]);
    assert_eq!(field(&board.ask("bin 2"), "lead_time"), "168");

    // Loading again leaves the board's own books alone.
    let order =
        board.tell(&["bin 2 wanted 390 @1736160000", "bin 1 wanted 0 @1737000000", "bin 2"]);
    let mut run =
        |flags| printed(terminal.run(&mut lotwise(&port, flags), &mut board, Emulated::send));
    let table = run(&load[..2]);
    let rows: Vec<_> =
        table.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")).collect();
    let units = field(&order, "on_order");
    assert!(rows[2].starts_with(&format!("2 Bolt_M6 10 0 {units} ")), "{table}");
    assert!(rows.contains(&format!("2 Bolt_M6 1 {units} 9.7 overdue")), "{table}");
    let json = run(&["--json"]);
    assert!(json.contains("\"units\": 90") && json.contains("\"overdue\": true"), "{json}");
}

#[test]
fn a_missing_a_silent_and_a_wrong_board_get_a_clear_error() {
    let error = |output: Output| {
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    };
    let (folder, mut terminal) = (tempfile::tempdir().unwrap(), Terminal::open());
    let missing = folder.path().join("ttyACM9");
    assert!(
        error(lotwise(missing.to_str().unwrap(), &[]).output().unwrap())
            .contains("plug the board in")
    );

    let (start, port) = (Instant::now(), terminal.path.clone());
    assert!(error(lotwise(&port, &[]).output().unwrap()).contains("does not answer"));
    assert!(start.elapsed() < Duration::from_secs(20));

    let controller = terminal.run(&mut lotwise(&port, &[]), &mut Emulated::start(), Emulated::send);
    assert!(error(controller).contains("another program"));
}
