//! Demand with a column for each period.

use super::*;

#[test]
fn periods_are_found_in_many_spellings() {
    let counted =
        |last: u32| (1..=last).map(|number| number.to_string()).collect::<Vec<_>>().join(";");
    let (months, weeks) = (counted(12), counted(52));
    for (days, headers) in [
        (
            365.0 / 12.0,
            "Jan;Feb;Mar|November;December;January|Okt;Nov;Dez;Jän|janv.;févr.;mars;avr.|ene;feb;mar;abr",
        ),
        (
            365.0 / 12.0,
            "Nov-24;Dec-24;Jan-25|Jan 2024;Feb 2024;Mar 2024|Sales Jan;Sales Feb;Sales Mar|jan_qty;feb_qty;mar_qty",
        ),
        (
            365.0 / 12.0,
            "2024-01;2024-02;2024-03|03/2024;02/2024;01/2024|202411;202412;202501|2024M01;2024M02;2024M03",
        ),
        (
            365.0 / 12.0,
            "2024-01-31;2024-02-29;2024-03-31|01/01/2024;01/02/2024;01/03/2024|1/1/24;2/1/24;3/1/24|45292;45323;45352",
        ),
        (
            365.0 / 12.0,
            "2024-01-01 00:00:00;2024-02-01 00:00:00;2024-03-01 00:00:00|M1;M2;M3|Month 1;Month 2;Month 3|1月;2月;3月",
        ),
        (365.0 / 12.0, &months),
        (
            7.0,
            "W1;W2;W3|Week 51;Week 52;Week 1|KW 01;KW 02;KW 03|2024-W01;2024-W02;2024-W03|wk_1;wk_2;wk_3|2024-11;2024-12;2024-13",
        ),
        (
            7.0,
            "06.01.2025;13.01.2025;20.01.2025|1/6/2025;1/13/2025;1/20/2025|w/c 6 Jan;w/c 13 Jan;w/c 20 Jan|Jan 20;Jan 27;Feb 3",
        ),
        (7.0, &weeks),
        (365.0 / 4.0, "Q1;Q2;Q3;Q4|Q3 2024;Q4 2024;Q1 2025"),
        (365.0, "2022;2023;2024|Demand 2022;Demand 2023;Demand 2024"),
    ] {
        for headers in headers.split('|') {
            let count = headers.split(';').count();
            let text =
                format!("Item;{headers};Total\na;{};{}", vec!["70"; count].join(";"), 70 * count);
            assert_near(first(&text).mean_arrival_rate(), 70.0 / days, headers);
        }
    }
    let counted = format!(";Week\nItem;{}\na;7;7;7;7;7;7;7;7", counted(8));
    assert_near(first(&counted).mean_arrival_rate(), 1.0, "a caption above");
}

#[test]
fn a_history_gives_a_mean_and_a_dispersion() {
    // April is yet to come, and revenue is no demand.
    let header = "SKU,Jan,Feb,Mar,Apr,Jan revenue,Feb revenue,Mar revenue";
    let (parts, _) =
        read(&format!("{header}\na,10,,50,,1,2,3\nb,-,30,30,,1,2,3\nc,,,,,,,\nd,1,x,1"), |_| {});
    for (part, dispersion) in parts.iter().zip([35.0, 15.0]) {
        assert_near(part.as_ref().unwrap().mean_arrival_rate(), 20.0 * 12.0 / 365.0, "mean");
        assert_near(
            part.as_ref().unwrap().history.as_ref().unwrap().dispersion(),
            dispersion,
            "dispersion",
        );
    }
    assert_eq!(parts[2].as_ref().unwrap().mean_arrival_rate(), Some(0.0));
    assert!(parts[3].as_ref().unwrap_err().to_string().contains("in Feb, \"x\""));
    assert_near(first("Weekly demand,Demand SD\n20,10").demand_sd, 10.0, "a stated spread");
}

#[test]
fn a_history_is_oldest_first_with_no_period_missing() {
    const NEW_YEAR: Option<i32> = Some(19_723);
    for (text, units, first_day) in [
        ("2024-04,2024-03,2024-02,2024-01\na,4,3,2,1", [1.0, 2.0, 3.0, 4.0], NEW_YEAR),
        ("Apr-24,Feb-24,Jan-24,Mar-24\na,4,2,1,3", [1.0, 2.0, 3.0, 4.0], NEW_YEAR),
        ("2024-01-31,2024-02-29,2024-04-30\na,1,2,4", [1.0, 2.0, 0.0, 4.0], NEW_YEAR),
        ("2024-W04,2024-W03,2024-W02,2024-W01\na,4,3,2,1", [1.0, 2.0, 3.0, 4.0], NEW_YEAR),
        ("Q1 2024,Q2 2024,Q3 2024,Q4 2024\na,1,2,,4", [1.0, 2.0, 0.0, 4.0], NEW_YEAR),
        ("Feb,Jan,Dec,Nov\na,4,3,2,1", [1.0, 2.0, 3.0, 4.0], None),
    ] {
        assert_eq!(
            history(&format!("SKU,{text}"), [None; 2]).unwrap(),
            (units.into(), first_day),
            "{text}"
        );
    }
}

#[test]
fn from_and_until_choose_whole_periods() {
    let text = "SKU,Jan 2024,Feb 2024,Mar 2024,Apr 2024\na,1,2,3,x";
    for bounds in [["2024-02", "2024-03"], ["2024-01-15", "2024-04-29"], ["Feb 2024", "31.03.2024"]]
    {
        assert_eq!(history(text, bounds.map(Some)).unwrap(), (vec![2.0, 3.0], Some(19_754)));
    }
    assert_eq!(history("SKU,W1,W2,W3\na,1,2,3", [None, Some("w2")]).unwrap().0, [1.0, 2.0]);
    for (until, cause) in [("2023", "runs from \"Jan 2024\""), ("01/02/2024", "no clear date")] {
        assert!(history(text, [None, Some(until)]).unwrap_err().to_string().contains(cause));
    }
}
