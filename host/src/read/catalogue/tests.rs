use super::heading::Heading;
use super::role::Role;
use super::*;
use crate::read::job_log::TimeUnit;

/// A header's input and period, as in `lead_time week`.
fn meaning(header: &str) -> String {
    let Some(Heading { role, period, .. }) = Heading::parse(header, Shop::FIELDS) else {
        return String::new();
    };
    let name = if role == Role::DemandSpread { "spread" } else { role.name() };
    period.map_or(name.to_owned(), |period| format!("{name} {period}"))
}

/// Each part's inputs in days or its fault, and the notes. `flags` fill in the costs by default.
fn read(text: &str, flags: impl FnOnce(&mut Inputs)) -> (Vec<Result<Inputs>>, String) {
    let mut defaults =
        Inputs { order_cost: Some(50.0), holding_cost: Some(1.0), ..Inputs::default() };
    flags(&mut defaults);
    let source = Source::memory("parts", text.as_bytes());
    let parts = Parts::for_advice(source, &SheetOptions::default(), defaults);
    let Parts { mut blocks, columns, defaults, notes } =
        parts.unwrap_or_else(|e| panic!("{text}: {e}"));
    let rows = blocks.read().unwrap();
    (rows.iter().map(|row| columns.read(row, &defaults).1).collect(), notes.join("\n"))
}

fn first(text: &str) -> Inputs {
    read(text, |_| {}).0.remove(0).unwrap()
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64, case: &str) {
    assert!(found.is_some_and(|found| (found / expected - 1.0).abs() < 1e-9), "{case}: {found:?}");
}

#[test]
fn headers_are_understood_in_many_spellings() {
    for (expected, headers) in [
        (
            "demand year",
            "Annual Demand|annual_demand|AnnualDemand|ANNUALDEMAND|Annual Demand (D)|Demand (units/year)|\
             Demand/yr|Demand p.a.|Yearly usage|Total annual consumption|Units per year|Demand 2024|\
             Annual sales (units)|Annual Usage Qty|Jahresbedarf|Jahresverbrauch [Stück]|Bedarf pro Jahr|\
             Demande annuelle|Demanda anual|Consumo annuo|Jaarverbruik|Demand (units a year)",
        ),
        ("demand month", "Avg. monthly usage|Monatsbedarf|Consommation mensuelle|Demand (month)"),
        ("demand 12 months", "Usage last 12 months"),
        ("demand day", "Average daily demand|demand_per_day"),
        ("spread day", "Std dev of daily demand|Daily demand standard deviation|std_daily_demand"),
        (
            "order_cost",
            "Ordering Cost ($)|Cost per order|Order cost (S)|Setup cost|Ordering cost ($/order)|\
             Ordering cost per order (USD)|Bestellkosten (€)|Coût de passation|Costo por pedido",
        ),
        (
            "unit_cost",
            "Unit Cost|Cost/unit|Price per unit (£)|Item cost|Stückpreis|Prix d'achat|Unit cost CHF",
        ),
        (
            "holding_cost year",
            "Annual holding cost per unit|Holding cost ($/unit/year)|Carrying cost/yr",
        ),
        ("holding_cost", "Holding cost (H)|Lagerkosten"),
        (
            "holding_rate",
            "Holding cost %|Carrying cost (% of unit cost)|Carrying %|Lagerkostensatz|Taux de possession",
        ),
        ("holding_rate year", "Holding Rate (% per year)|Annual carrying rate|Holding rate (%/yr)"),
        (
            "lead_time day",
            "Lead Time (days)|lead_time_days|leadtimedays|LT (d)|Supplier lead time in days|Lieferzeit (Tage)|Délai d'approvisionnement (jours)|Plazo de entrega (días)",
        ),
        ("lead_time week", "Lead time [wks]|Lead weeks|Lieferzeit in Wochen|Levertijd (weken)"),
        (
            "lead_time working day",
            "Lead time (business days)|Lieferzeit (Werktage)|Délai (jours ouvrés)",
        ),
        ("lead_time_sd day", "Lead time std dev (days)|lead_time_std_days|LT std (days)"),
        (
            "min_order",
            "MOQ|Minimum Order Quantity (MOQ)|Min. order qty|Mindestbestellmenge|Quantité minimum de commande|\
             Supplier minimum",
        ),
        ("pack_size", "Pack qty|Order multiple|Units per case|qty_multiple|VPE|Case Pack"),
        ("service_level", "Service level (%)|Target service level|Fill rate|Taux de service"),
        ("stock", "Stock on hand|Qty on hand|On-hand|Current stock|Lagerbestand"),
        ("on_order", "On order|Qty on order"),
        (
            "current_min",
            "Min|Current Min|Reorder point (ROP)|Stock (min)|Min qty|product_min_qty|Meldebestand",
        ),
        ("current_max", "Max|Maximum stock|Order-up-to level|Höchstbestand"),
        ("demand year", "Annual sales ($)|Annual usage value|Annual usage (kg)|kg per year"),
        ("the selling price", "Sales price|Verkaufspreis"),
        ("the unit of stock", "Unit|Stock UOM|Base Unit of Measure"),
        ("job_units", "job_units|Job units"),
        (
            "",
            "Annual cost|Annual ordering cost|Total cost|Safety stock|\
             Average stock|Stock value|Max daily demand|Demand (thousands)|Usage days|Quantity|\
             Year|Service rate (min/job)|Order cost (1000 EUR)|Orders per year|Part|Pack cost",
        ),
    ] {
        let wrong: Vec<_> = headers
            .split('|')
            .map(|own| (own, meaning(own)))
            .filter(|own| own.1 != expected)
            .collect();
        assert!(wrong.is_empty(), "for {expected:?}: {wrong:?}");
    }
}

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
fn a_row_of_units_belongs_to_the_header() {
    let (parts, notes) =
        read("Part,Demand,Unit cost,Lead time\n,units/year,EUR,(weeks)\na,365,4,2\nb,1,1,", |_| {});
    let part = parts[0].as_ref().unwrap();
    assert_eq!((parts.len(), part.arrival_rate, part.lead_time), (2, Some(1.0), Some(14.0)));
    assert!(notes.contains("no lead time, as on line 4"), "{notes}");
}

#[test]
fn a_part_whose_cells_are_names_of_inputs_is_no_header() {
    let part = first("Type,Sold by,Annual demand,Bin\nStock,Pack,365,4\nStock,Pack,730,5");
    assert_eq!(part.arrival_rate, Some(1.0));
}

#[test]
fn the_likeliest_of_two_columns_is_taken_and_the_other_is_noted() {
    let (parts, notes) = read("Price,Annual demand,Unit cost,Typical lead\n9,5,4,\n", |_| {});
    assert_eq!(parts[0].as_ref().unwrap().unit_cost, Some(4.0));
    assert!(notes.contains("\"Price\" is passed through and not used. Another column"), "{notes}");
}

#[test]
fn a_spread_that_is_not_read_is_noted() {
    for (header, cure) in [
        ("Demand variance", "Demand SD"),
        ("std_lead_time", "Lead time SD"),
        ("Lead time variability", "Lead time SD"),
    ] {
        let (_, notes) = read(&format!("Annual demand,Lead time,{header}\n50,7,2"), |_| {});
        assert!(notes.contains(&format!("standard deviation as \"{cure}\"")), "{header}: {notes}");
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

fn history(text: &str, [from, until]: [Option<&str>; 2]) -> Result<(Vec<f64>, Option<i32>)> {
    let (from, until) = (from.map(Into::into), until.map(Into::into));
    let options = SheetOptions { from, until, ..SheetOptions::default() };
    let costs = Inputs { order_cost: Some(50.0), holding_cost: Some(1.0), ..Inputs::default() };
    let mut parts = Parts::for_advice(Source::memory("parts", text.as_bytes()), &options, costs)?;
    let history = parts.columns.read(&parts.blocks.read()?[0], &parts.defaults).1?.history.unwrap();
    Ok((history.units, history.first_day))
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
fn a_header_may_have_several_rows() {
    let part = first("Part,Annual,Lead,Unit\nno,demand,time (weeks),cost\na,365,2,4");
    assert_eq!(
        (part.arrival_rate, part.lead_time, part.unit_cost),
        (Some(1.0), Some(14.0), Some(4.0))
    );
    let years = ",2023,,2024,\nSKU,Nov,Dec,Jan,Feb\na,1,2,3,4";
    assert_eq!(history(years, [Some("2023-12"), None]).unwrap().0, [2.0, 3.0, 4.0]);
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
