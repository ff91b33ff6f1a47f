//! Stock movements and units of measure, as different systems write them.

use super::*;

/// `@3` is the 13th of March, and `|` ends a row. `rules` are those of `--column`.
fn ledger(text: &str, rules: &[&str]) -> Result<JobLog> {
    read(text.replace('@', "2025-03-1").replace('|', "\n"), |options| {
        options.sheet.columns = rules.iter().map(|rule| rule.parse().unwrap()).collect();
    })
}

#[track_caller]
fn assert_units(text: &str, rules: &[&str], jobs: usize, units: f64) -> JobLog {
    let log = ledger(text, rules).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(
        log.jobs().len() == jobs && (log.units() - units).abs() < 1e-9,
        "{text}\n{}",
        log.account()
    );
    assert!(log.warnings().is_empty(), "{:?}\n{text}", log.warnings());
    log
}

#[track_caller]
fn assert_stops(text: &str, cause: &str) {
    let message = ledger(text, &[]).map(|log| log.account()).expect_err(text).to_string();
    assert!(message.contains(cause), "{message}\n{text}");
}

#[test]
fn only_issues_are_demand_in_any_language() {
    for words in [
        "Movement type,Receipt,Issue,Issue reversal,Transfer",
        "Type,IN,OUT,Return,Adjustment",
        "Vch Type,Purchase,Sales,Credit Note,Physical Stock",
        "Entry Type,Purchase,Consumption,Sales return,Negative Adjmt.",
        "Bewegungsart,Wareneingang,Entnahme,Rückgabe,Umlagerung",
        "BwA,101,261,262,311",
        "Code,501,201,202,551",
        "Text,GR goods receipt,GI for order,RE for order,TF trfr within plant",
        "Mouvement,Entrée,Sortie,Retour,Transfert",
        "Tipo,Entrada,Salida,Devolución,Ajuste",
        "Causale,Carico,Scarico,Reso,Trasferimento",
        "Particulars,Received from Acme,Issued to job 7,Returned from job 7,Opening balance",
    ] {
        let [header, came, went, back, other] = words.split(',').collect::<Vec<_>>()[..] else {
            panic!()
        };
        for out in ["", "-"] {
            let text = format!(
                "Date,{header},Qty|@0,{came},50|@1,{went},{out}2|@2,{went},{out}4|@3,{went},{out}3|\
                 @4,{back},4|@5,{other},{out}9|@6,{went},{out}5|@7,{went},{out}1|@8,{came},20"
            );
            let log = assert_units(&text, &[], 4, 11.0);
            assert!(log.notes()[0].contains("receipts (2 rows, 70 units)"), "{:?}", log.notes());
        }
    }
}

#[test]
fn signs_columns_and_locations_show_what_went_out() {
    for text in [
        "Date,Qty|@1,50|@2,-2|@3,-3|@4,-5",
        "Date,Menge|@2,2-|@3,3-|@4,5-",
        "Date,Change|@1,50|@1,40|@1,30|@2,-2|@3,-3|@4,-5",
        "Date,Qty,Balance|@1,50,50|@1,9,59|@1,1,60|@2,(2),58|@3,(3),55|@4,(5),50",
        "Date,Received,Issued,Balance|@0,,,7|@1,50,,57|@2,,2,55|@3,10,3,62|@4,-,5,57",
        "Datum,Zugang,Abgang,Bestand|@1,50,0,50|@2,0,2,48|@3,0,3,45|@4,0,5,40",
        "Päivä,Qty In,Qty Out|@1,50,|@2,,2|@3,,4|@3,,-1|@4,,5",
        "Date,Particulars,Vch Type,Inwards,,Outwards,,Closing,|,,,Quantity,Value,Quantity,Value,Quantity,Value|\
         @1,Acme,Purchase,50 Nos,500,,,50 Nos,500|@2,Cash,Sales,,,2 Nos,30,48 Nos,480|\
         @3,Cash,Stock Journal,,,3 Nos,45,45 Nos,450|@4,Cash,Sales,,,5 Nos,75,40 Nos,400",
        "Date,Item,In Qty,Out Qty,Balance Qty,Voucher Type|@1,A,50,0,50,Purchase Receipt|\
         @2,A,0,-2,48,Stock Entry|@2,A,0,-9,39,Stock Entry|@2,A,9,0,9,Stock Entry|\
         @3,A,0,-3,36,Delivery Note|@4,A,0,-5,31,Sales Invoice|@5,A,0,-1,30,Stock Reconciliation",
        "Date,Source Location,Destination Location,Done|@1,Vendors,WH/Stock,50|@2,WH/Stock,Customers,2|\
         @3,WH/Stock,Virtual Locations/Production,3|@3,WH/Stock,WH/Pre-Production,8|\
         @4,WH/Stock,Partners/Customers,6|@5,Partners/Customers,WH/Stock,1|@5,WH/Stock,Virtual Locations/Scrap,1",
        "Date,Source Warehouse,Target Warehouse,Qty|@1,,Stores,50|@2,Stores,,2|@3,Stores,,3|@3,Stores,WIP,7|@4,WIP,,5",
        "Reference,Date,Quantity|WH/IN/01,@1,50|WH/OUT/01,@2,2|WH/INT/01,@2,8|WH/OUT/02,@3,3|WH/OUT/03,@4,5",
        "BWART,MENGE,MEINS,BUDAT|101,50,ST,20250311|261,2,ST,20250312|201,3,ST,20250313|601,5,ST,20250314",
        "Date,Gauze (pcs),Saline (ml),Total|@1,1,1,2|@2,0,3,3|@3,4,1,5",
        "Order date,Qty|@1,-1|@2,2|@3,3|@4,5",
    ] {
        assert_units(text, &[], 3, 10.0);
    }
}

#[test]
fn each_item_of_a_ledger_is_a_material() {
    let log = assert_units("Date,SKU,Qty|@1,A,9|@2,A,-2|@3,B,-3|@4,A,-5", &[], 3, 10.0);
    assert_eq!(log.materials().iter().map(|own| own.units).collect::<Vec<_>>(), [7.0, 3.0]);
}

#[test]
fn a_doubt_that_could_change_the_answer_stops_with_the_flag_that_settles_it() {
    let kinds = "@1,Saapuminen,50|@2,Otto,2|@3,Otto,3|@4,Otto,5";
    let meanings = ["Laji=movement", "Laji:otto=issue", "Laji:Saapuminen=receipt"];
    for (text, cause, rules) in [
        ("Date,Määrä|@2,2|@3,3|@4,5", "\"Määrä=quantity\"", &["Määrä=quantity"][..]),
        ("Date,Qty|@1,8|@1,4|@1,3|@2,-2|@3,-3|@4,-5", "\"Qty=change\"", &["Qty=change"]),
        ("Date,Qty|@1,-8|@1,-4|@2,2|@3,3|@4,5", "\"Qty=quantity\"", &["#2=quantity"]),
        (&format!("Date,Laji,Qty|{kinds}"), "\"Laji=movement\"", &meanings),
        (
            "Date,Type,Qty|@2,A,2|@3,B,3|@4,A,5|@4,B,0",
            "\"Type=none\"",
            &["Type:B=issue", "Type:A=issue"],
        ),
        (
            "Date,Movement type,Qty|@2,261,2|@3,Z61,3|@4,261,5",
            "\"Movement type:Z61=issue\"",
            &["Movement type:Z61=issue"],
        ),
        (
            "Date,From,To,Qty|@2,Store,Line,2|@3,Store,Line,3|@4,Store,Line,5",
            "To:LOCATION=customer",
            &["To:Line=production"],
        ),
        ("Date,Qty,UoM|@2,2,pcs|@3,1,crate|@4,5,pcs", "\"UoM:crate=12 pcs\"", &["UoM:crate=3 pcs"]),
        ("Date,Qty|@2,2|@3,1 box|@4,5", "\"Qty:box=12 pcs\"", &["Qty:box=3 pcs"]),
        ("Date,Qty|@2,2 kg|@3,6 m|@4,5 kg", "cannot be converted", &["Qty:m=500 g"]),
        ("Date,Qty received|@2,2|@3,3|@4,5", "only receipts", &["Qty received=quantity"]),
        ("Date,Type,Qty|@2,Receipt,2|@3,Receipt,3|@4,Receipt,5", "only receipts", &["Type=none"]),
        ("Date,GRN no,Qty|@2,7,2|@3,8,3|@4,9,5", "only receipts", &["GRN no=none"]),
        ("Date,Supplier,Qty|@2,Acme,2|@3,Acme,3|@4,Beta,5", "only receipts", &["Supplier=none"]),
        ("Date,Qty|@2,two|@3,three|@4,5", "\"Qty=quantity\"", &["Qty:two=2", "Qty:three=3"]),
        (
            "Date,Dr/Cr,Qty|@1,S,4|@2,H,2|@3,H,3|@4,H,5",
            "\"Dr/Cr=movement\"",
            &["Dr/Cr:S=in", "Dr/Cr:H=out"],
        ),
        ("Alku,Loppu,Qty|@2,@3,2|@3,@4,3|@4,@5,5", "one of \"Alku\", \"Loppu\"", &["Alku=arrival"]),
    ] {
        assert_stops(text, cause);
        let log = ledger(text, rules).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(log.units(), 10.0, "{text}\n{}", log.account());
    }
    assert!(
        ledger("Date,Qty|@1,2", &["Qty=quantiti"]).unwrap_err().to_string().contains("is no role")
    );
    assert!(
        ledger("Date,Qty|@1,2", &["Qti=quantity"]).unwrap().notes()[0].contains("no such column")
    );
}

#[test]
fn what_is_plainly_no_quantity_or_movement_stops_nothing() {
    for text in [
        "Order date,Total,Priority,Zip,Serial|@1,20.50,2,10115,7001|@2,8.00,1,80331,7002|@3,9.90,3,20095,7003",
        "Date,Amount,Fee|@1,20.50,$2|@2,8.00,$1|@3,9.90,$3",
        "Order date,Type,Qty|@1,Rush,1|@2,Normal,1|@3,Rush,1|@3,Normal,0",
    ] {
        assert_eq!(ledger(text, &[]).unwrap().units(), 3.0, "{text}");
    }
}

#[test]
fn units_are_converted_within_their_kind() {
    for (text, units) in [
        ("Date;Menge|@1;1,250 kg|@2;500 g|@3;0,25kg", 2.0),
        ("Date,Qty,Unit|@1,2,m|@2,50,cm|@3,500,MM", 3.0),
        ("Date,Qty (l)|@1,2|@2,500 ml|@3,1½", 4.0),
        ("Date,Qty|@1,2 doz|@2,1 Box of 6|@3,3 x 4", 42.0),
        ("Date,Anzahl,ME|@1,2,Dutzend|@2,1,Paar|@3,3,ST", 29.0),
        ("Date,Määrä,Yksikkö|@1,2,kg|@2,500,g|@3,1,kg", 3.5),
        ("Date,Qty,UoM|@1,2,Bag 25 kg|@2,5,kg|@3,1,t", 1055.0),
        ("Date,Qty|@1,2 rolls|@2,1 roll|@3,3 Rolls", 6.0),
        ("Date,Material,Qty,UoM|@1,Oak,2,m|@2,Glue,5,kg|@3,Oak,50,cm", 7.5),
        (
            "Date,Quantity,Base Unit of Measure,Qty in unit of entry,Unit of Entry|@1,12,PC,1,BOX|@2,3,PC,3,PC|@3,1,PC,1,PC",
            16.0,
        ),
    ] {
        assert_units(text, &[], 3, units);
    }
}

#[test]
fn a_date_that_is_written_once_serves_the_rows_below() {
    let log = assert_units("Date,Item,Qty|@1,A,1|,B,2|@2,A,3|,B,4", &[], 4, 10.0);
    assert_eq!(times(&log), [0.0, 0.0, 1.0, 1.0].map(|day| (day, None)));
}

#[test]
fn an_outsize_quantity_is_named_by_its_row() {
    let log = ledger("Date,Qty|@1,2|@2,2|@3,90000000|@4,2", &[]).unwrap();
    assert!(
        log.warnings()[0].contains("line 4 is 90000000, where 2 is usual"),
        "{:?}",
        log.warnings()
    );
}
