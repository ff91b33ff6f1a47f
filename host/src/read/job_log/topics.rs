//! What a header says about a column that holds no moment in time.

use super::names::{Name, PAPERS, words};
use super::quantity::is_measure;
use crate::table::is_in;

/// What such a column can be about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Job,
    Step,
    Status,
    Cancellation,
    Quantity,
    Material,
    Product,
    Duration,
}

/// The ranks of a column of jobs: an event log's, an order's number, and what may be one.
pub(super) const CASE: usize = 0;
pub(super) const ORDER: usize = 1;
pub(super) const PERHAPS: usize = 3;

/// The ranks of a weight or a length that does not say of what, and of what may be any number.
pub(super) const ANY_MEASURE: usize = 4;
pub(super) const ANY_AMOUNT: usize = 5;

const NUMBERS: &str = "id no nr num number numero número numéro nummer n nº ref reference référence \
                       referenz code key name de di d del da du";
const CASES: &str = "case caseid caseconcept trace traceid fall fallid";
const ORDERS: &str = "order orderid orderno ordernumber ordernummer ordernr salesorder workorder wo \
    so mo amazonorder shoporder customerorder productionorder manufacturingorder auftrag \
    auftragsnummer auftragsnr auftrags fertigungsauftrag bestellung bestellnummer bestellnr bestell \
    commande pedido orden ordine bestelling encomenda zamówienie zamówienia заказ заказа 注文番号 订单号";
const OTHER_JOBS: &str = "job jobid jobno jobnumber ticket invoice invoiceno po purchaseorder \
                          rechnung rechnungsnummer beleg belegnummer";
const STEPS: &str = "activity activityname concept lifecycletransition operation op step event task \
    process processstep workcenter workcentre station vorgang arbeitsgang schritt aktivität \
    activité étape opération actividad operación attività fase activiteit bewerking";
const STATUSES: &str = "status statut estado stato état etat result outcome ergebnis zustand situação \
                        auftragsstatus bestellstatus zahlungsstatus orderstatus статус";
const CANCELLATIONS: &str = "cancel cancelled canceled cancellation cancelation void voided refunded \
    refund storno storniert stornierung stornierungs annulation annulé annulée cancelación \
    cancelado annullato annullamento geannuleerd annulering";
const QUANTITIES: &str = "quantity quantities qty qte qté units pcs pieces menge anzahl stück stückzahl \
    bestellmenge auftragsmenge quantité quantite cantidad unidades quantità quantita quantidade \
    qtd aantal hoeveelheid ilość antal количество 数量";
const MEASURES: &str = "weight grams gram kg length metres meters gewicht länge poids longueur peso \
                        longitud lunghezza lengte";
const MATERIALS: &str = "material materials materialname materialtype materialnummer materialart \
    werkstoff rohstoff matériau materiau matière matiere materiale materiaal materia materiał \
    grondstof filament filamenttype resin alloy metal wood timber species fabric holzart component \
    материал 材料";
const PRODUCTS: &str = "product productname item itemname lineitem sku part article artikel produkt \
                        produit producto prodotto produto articolo artículo";
const DURATIONS: &str = "duration dauer druckdauer durée duree duración duracion durata duração duur \
    elapsed runtime printtime druckzeit laufzeit bearbeitungszeit fertigungszeit";
/// Words that make a duration with "time" or a unit, as in "print time" and "machine hours".
const ACTIVITIES: &str = "print printing run processing process service cycle machine machining work \
                          worked production build total spent taken labor labour";

impl Topic {
    /// How well a header fits the topic, where less is better.
    pub(super) fn rank(self, header: &str) -> Option<usize> {
        let words = words(header);
        let has = |list: &str| words.iter().any(|word| is_in(list, word));
        let without = |lists: &[&str]| -> String {
            let is_kept = |word: &&String| !lists.iter().any(|list| is_in(list, word));
            words.iter().filter(is_kept).map(String::as_str).collect()
        };
        let first = |ranks: &[bool]| ranks.iter().position(|&fits| fits);
        let is_forecast =
            has("estimated estimate est expected planned calculated slicer target soll");
        match self {
            Self::Job => {
                let rest = without(&[NUMBERS]);
                let (is_other, is_numbered) =
                    (is_in(OTHER_JOBS, &rest), has(NUMBERS) && !has("name"));
                first(&[
                    is_in(CASES, &rest),
                    is_in(ORDERS, &rest),
                    is_other && (is_numbered || header.contains('#')),
                    is_other,
                    rest.is_empty() && !words.is_empty(),
                ])
            }
            Self::Step => first(&[is_in(STEPS, &without(&[NUMBERS]))]),
            Self::Status => {
                let is_state = is_in("state orderstate jobstate printstate", &words.concat());
                first(&[has(STATUSES) && !has("date time at marital") || is_state])
            }
            Self::Cancellation => {
                let rest = without(&["is order reason"]);
                first(&[
                    is_in(CANCELLATIONS, &Name::parse(header).stem) || is_in(CANCELLATIONS, &rest)
                ])
            }
            Self::Quantity => {
                let is_used = has("used usage consumed consumption verbrauch materialverbrauch");
                let is_material = has(MATERIALS) && (has(MEASURES) || has("g mm m"));
                let is_count =
                    has(QUANTITIES) || is_in("numberofitems itemcount itemssold", &words.concat());
                let is_later =
                    has("total completed produced done delivered shipped invoiced refund");
                let is_other =
                    has("price cost costs value rejected scrap scrapped mrb stock hand \
                    available remaining returned refunded cancelled per shipping diameter time");
                let rank = first(&[
                    is_used && has("weight g grams kg")
                        || is_material && has("weight g") && !is_later,
                    is_used && (has(MATERIALS) || has(MEASURES) || words.len() == 1)
                        || is_material && !is_later,
                    is_count && !is_later,
                    is_count,
                    has(MEASURES),
                    is_in("amount count", &words.concat()) || is_used && !has("hours minutes"),
                ]);
                rank.filter(|_| !is_other && !is_forecast)
            }
            Self::Material => {
                let fillers = "raw type grade description desc case item line lines lineitem order \
                               spool metadata prima première used tipo";
                let rank =
                    MATERIALS.split(' ').position(|name| name == without(&[NUMBERS, fillers]))?;
                Some(2 * rank + usize::from(!has("type")))
            }
            Self::Product => first(&[is_in(
                PRODUCTS,
                &without(&[NUMBERS, "order line lines case title desc description"]),
            )]),
            Self::Duration => {
                let name = Name::parse(header);
                let is_timed = name.unit.is_some() || has("time");
                let is_bare =
                    is_in("hours hrs minutes mins seconds stunden minuten", &words.concat());
                let rank = first(&[
                    has(DURATIONS) && has("total real actual"),
                    has(DURATIONS),
                    is_timed && is_in(ACTIVITIES, &name.stem) && !name.says_date,
                    is_bare,
                ]);
                rank.filter(|_| !is_forecast && !has("wait waiting queue idle pause lead delivery"))
            }
        }
    }
}

/// Whether a header's cell, such as "Date" or a unit, leaves it to the one above to name the column.
pub(super) fn continues(above: &str, cell: &str) -> bool {
    let (name, own) = (Name::parse(above), Name::parse(cell));
    if name.role().is_some() && !name.is_plain() {
        return own.stem.is_empty();
    }
    let is_unit = own.unit.is_some() && own.stem.is_empty() || is_measure(&words(cell).concat());
    let topics = [Topic::Job, Topic::Status, Topic::Quantity, Topic::Material, Topic::Duration];
    (own.is_blank || is_unit) && topics.iter().any(|topic| topic.rank(above).is_some())
}

/// Whether a header names the number of an order or its papers, run together or not.
pub(super) fn numbers_a_paper(header: &str) -> bool {
    let name: String = words(header).into_iter().filter(|word| !is_in(NUMBERS, word)).collect();
    let stems = [PAPERS, ORDERS, OTHER_JOBS].into_iter().flat_map(str::split_ascii_whitespace);
    let mut rests = stems.filter_map(|stem| name.strip_prefix(stem));
    rests.any(|rest| rest.is_empty() || is_in(NUMBERS, rest.trim_start_matches('s')))
}

/// Whether a header belongs to a 3D printer's history.
pub(super) fn is_of_prints(header: &str) -> bool {
    let words = words(header);
    words.concat() == "filename"
        || words
            .iter()
            .any(|word| is_in("print printer filament gcode spool druckzeit druckdauer", word))
}
