//! A row's values, with their units.

use super::*;

#[test]
fn values_with_no_unit_follow_their_kin() {
    let text = "Annual demand,Holding cost,Lead time\n730,36.5,14";
    let (parts, notes) = read(text, |_| {});
    let part = parts[0].as_ref().unwrap();
    assert_eq!((part.time_unit, part.lead_time), (Some(TimeUnit::Day), Some(14.0)));
    assert_near(
        part.arrival_rate.zip(part.holding_cost).map(|(rate, cost)| rate * cost),
        0.2,
        text,
    );
    assert!(notes.contains("\"Holding cost\" per year, \"Lead time\" in days"), "{notes}");

    let weekly = read(text, |flags| flags.time_unit = Some(TimeUnit::Week)).0.remove(0).unwrap();
    assert_eq!((weekly.holding_cost, weekly.lead_time), (Some(36.5), Some(14.0)));
    assert_near(weekly.arrival_rate, 14.0, "weeks");
    assert_near(first("Annual demand\n730").holding_cost, 1.0 / 365.0, "a flag");
    assert_near(first("Demand,Lead time (days)\n730,9").arrival_rate, 2.0, "the textbook's");
    assert_near(first("Demand,Lead time\n730,9").arrival_rate, 730.0, "no clue");
    assert_near(first("Part,Daily demand\na,\"1,200\"").arrival_rate, 1200.0, "thousands");
    assert_eq!(first("arrival_rate,Lead time (weeks)\n3,2").time_unit, Some(TimeUnit::Week));
    assert_near(first("Annual demand,job_units\n730,\"1,3\"").arrival_rate, 1.0, "jobs");
}

#[test]
fn every_form_of_a_holding_rate_gives_the_same_cost() {
    for (header, cell) in [
        ("Holding rate", "24%"),
        ("Holding rate", "0,24"),
        ("Holding rate", "24"),
        ("Holding cost (%)", "24,0 %"),
        ("Holding rate (% per month)", "2"),
        ("Holding cost", "24%"),
        ("Holding cost per month", "2%"),
        ("Holding cost per year", "2,40 €"),
    ] {
        let part = first(&format!("Annual demand;Price;{header}\n1 300;10,00 €;{cell}"));
        assert_near(Shop::holding_cost(&part).ok(), 2.4 / 365.0, header);
    }
    let (parts, _) = read("Annual demand,Holding cost\n5,25%", |_| {});
    assert!(parts[0].as_ref().unwrap_err().to_string().contains("\"25%\" is a share"));
}

#[test]
fn cells_are_read_as_an_erp_exports_them() {
    let header = "Item,Pack,Daily usage,Lead time,MOQ,On hand,Min,Max,Reorder qty";
    let rows = "a,box,2 pcs,3 weeks,0,-4,0,0,\nb,bag,2,10 business days,n/a,7.5,10,,25\nc,bag,2,4-6 weeks\nd,bag,2%";
    let (parts, _) = read(&format!("{header}\n{rows}"), |_| {});
    let read = |part: &Inputs| {
        (
            part.lead_time,
            [part.min_order, part.stock, part.need, part.current_min, part.current_max],
        )
    };
    assert_eq!(
        read(parts[0].as_ref().unwrap()),
        (Some(21.0), [None, Some(0), Some(4), None, None])
    );
    assert_eq!(
        read(parts[1].as_ref().unwrap()),
        (Some(14.0), [None, Some(7), None, Some(10), Some(34)])
    );
    for (part, cause) in parts[2..].iter().zip(["\"4-6 weeks\" is not a number", "does not fit"]) {
        assert!(part.as_ref().unwrap_err().to_string().contains(cause), "{part:?}");
    }
}

#[test]
fn subtotals_are_no_parts_and_parts_are_no_subtotals() {
    for (row, is_part) in [
        ("Subtotal steel,300,21", false),
        ("Steel sub-total,,", false),
        ("Steel Total,300,10.5", false),
        ("Summe Stahl,300,", false),
        ("Sous-total acier,1,1", false),
        ("TOTAL,1,1", false),
        (",300,21", false),
        ("Part,Annual demand,Lead time", false),
        ("-----,-----,-----", false),
        ("Total station,0,0", true),
        ("Total station,40,7", true),
        ("Steel plate,300,21", true),
    ] {
        let text =
            format!("Part,Annual demand,Lead time\na,100,7\nb,200,14\n{row}\nc,50,7\nd,60,7");
        let (parts, notes) = read(&text, |_| {});
        assert_eq!(
            (parts.len(), notes.contains("Line 4 is")),
            (4 + usize::from(is_part), !is_part),
            "{row}"
        );
    }
    let named_last = "Annual demand,Lead time,Part\n1,7,a\n2,7,b\n3,14,Subtotal steel\n4,7,c";
    assert_eq!(read(named_last, |_| {}).0.len(), 3);
    let nested = "Part,Annual demand\na,1\nb,2\nOak total,3\nc,4\nAsh total,4\nWood total,7\nd,9\nGrand total,16";
    assert_eq!(read(nested, |_| {}).0.len(), 4);
}

#[test]
fn quantities_and_prices_are_brought_into_the_unit_of_stock() {
    for (columns, cells, min_order, pack, price) in [
        ("UoM,MOQ,Pack size,Price", "g,0.5 t,25 kg bag,4/kg", 500_000, 25_000, 0.004),
        ("Unit,MOQ (kg),Pack size (kg),Price per kg", "Gram,2,0.5,4", 2000, 500, 0.004),
        ("MOQ,Pack,Price per 100", "2 boxes,Box of 12,50", 24, 12, 0.5),
        ("MOQ,Pack size,Preis,Preiseinheit", "3 dozen,6,250,1000", 36, 6, 0.25),
        ("Stock UOM,Purchase UOM,MOQ,Price", "Nos,Box of 10,5,2 EUR/100", 50, 10, 0.02),
        ("UoM,Order unit,Conversion factor,MOQ,Price", "EA,Crate,40,2,3 each", 80, 40, 3.0),
    ] {
        let part = first(&format!("Annual demand,{columns}\n900,{cells}"));
        assert_eq!((part.min_order, part.pack_size), (Some(min_order), Some(pack)), "{columns}");
        assert_near(part.unit_cost, price, columns);
    }
    let bars = first("Annual demand,UoM,Pack size\n900,m,6100 mm");
    assert_eq!((bars.fractional_pack, bars.min_order), (Some(6.1), Some(7)));
    let (parts, _) = read("Annual demand,UoM,MOQ\n900,pcs,5 kg", |_| {});
    assert!(parts[0].as_ref().unwrap_err().to_string().contains("\"MOQ:kg=12 pcs\""));
}

#[test]
fn demand_in_money_is_divided_by_a_price_and_gives_way_to_units() {
    for text in [
        "Annual sales,Unit cost\n\"$3,650.00\",10",
        "Annual usage value,Price\n3650,10",
        "Annual sales (EUR),Cost,Selling price\n7300,10,20",
        "Annual sales,Annual qty\n$9,365",
        "SKU,Price,Revenue 2022,Revenue 2023,Revenue 2024\na,10,3650,3650,3650",
        ",Value,,,Qty,,\nSKU,2022,2023,2024,2022,2023,2024\na,9,9,9,365,365,365",
    ] {
        assert_near(first(text).mean_arrival_rate(), 1.0, text);
    }
    let (parts, _) = read("Annual sales\n$5", |_| {});
    assert!(parts[0].as_ref().unwrap_err().to_string().contains("\"Annual sales\" is in money"));
}

#[test]
fn stock_is_what_is_available_and_what_is_reserved() {
    for (columns, cells, stock, need) in [
        ("Available,Reserved", "10,90", Some(100), Some(90)),
        ("On hand,Free to use", "100,10", Some(100), Some(90)),
        ("Verfügbar", "-4", Some(0), Some(4)),
        ("On hand,Reserved", "unknown,5", None, None),
    ] {
        let part = first(&format!("Annual demand,{columns}\n900,{cells}"));
        assert_eq!(
            (part.stock, part.need, part.remarks.is_empty()),
            (stock, need, stock.is_some()),
            "{columns}"
        );
    }
}

#[test]
fn marks_for_parts_that_are_not_stocked_and_limits_are_read() {
    for (header, no, yes) in [
        ("Maintain Stock", "0", "1"),
        ("Stocked", "No", "Yes"),
        ("Non-stock", "x", ""),
        ("Item type", "Non-stock", "N"),
        ("Status", "Obsolete", "Active"),
    ] {
        let (parts, _) = read(&format!("SKU,Annual demand,{header}\na,5,{no}\nb,5,{yes}"), |_| {});
        let marks: Vec<_> =
            parts.into_iter().map(|part| part.unwrap().not_stocked == Some(true)).collect();
        assert_eq!(marks, [true, false], "{header}");
    }
    for header in ["Bin capacity", "Max storage capacity", "Maximum stock"] {
        assert_eq!(
            first(&format!("Annual demand,{header}\n900,40")).capacity,
            Some(40),
            "{header}"
        );
    }
}

#[test]
fn a_sheet_whose_only_row_is_bad_is_told_so() {
    for (text, column) in
        [("Annual demand\nlots", "Annual demand"), ("Annual demand,Lead time\n5,soon", "lead_time")]
    {
        let fault = read(text, |_| {}).0.remove(0).unwrap_err().to_string();
        assert!(
            fault.contains(&format!("in {column}, ")) && fault.contains("not a number"),
            "{fault}"
        );
    }
}
