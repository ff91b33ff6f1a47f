//! Which input each header stands for.

use super::*;

/// A header's input and period, as in `lead_time week`.
fn meaning(header: &str) -> String {
    let Some(Heading { role, period, .. }) = Heading::parse(header, Shop::FIELDS) else {
        return String::new();
    };
    let name = if role == Role::DemandSpread { "spread" } else { role.name() };
    period.map_or(name.to_owned(), |period| format!("{name} {period}"))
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
fn a_header_may_have_several_rows() {
    let part = first("Part,Annual,Lead,Unit\nno,demand,time (weeks),cost\na,365,2,4");
    assert_eq!(
        (part.arrival_rate, part.lead_time, part.unit_cost),
        (Some(1.0), Some(14.0), Some(4.0))
    );
    let years = ",2023,,2024,\nSKU,Nov,Dec,Jan,Feb\na,1,2,3,4";
    assert_eq!(history(years, [Some("2023-12"), None]).unwrap().0, [2.0, 3.0, 4.0]);
}
