//! What planners, textbooks and ERPs call each input.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::role::Role;
use super::words::words;
use crate::read::Field;
use crate::table::is_in;

/// The likeliest name comes first. One with a star counts only beside a period, as in "Annual sales".
const NAMES: [(Role, &str); 19] = [
    (
        Role::Demand,
        "demand, usage, consumption, demand rate, usage rate, bedarf, verbrauch, nachfrage, \
         bedarfsmenge, verbrauchsmenge, demande, consommation, besoin, besoins, demanda, consumo, \
         domanda, fabbisogno, verbruik, vraag, qty sold, qty used, use*, used*, requirement*, \
         requirements*, forecast*, issues*, sales*, sales volume*, sold*, volume*, absatz*, \
         ventes*, ventas*, vendite*, vendas*, afzet*, qty*",
    ),
    (
        Role::DemandSpread,
        "demand sd, usage sd, sales sd, demand std, usage std, sales std, sd*, \
         standardabweichung bedarf, ecart type demande, desviacion estandar demanda",
    ),
    (
        Role::Input(Field::OrderCost),
        "ordering cost, order cost, fixed order cost, fixed ordering cost, setup cost, reorder cost, \
         purchase order cost, po cost, order setup cost, ordering cost order, cost place order, \
         cost placing order, order fee, bestellkosten, fixe bestellkosten, bestellfixkosten, \
         bestellkosten bestellung, kosten bestellung, rustkosten, cout commande, cout passation, \
         cout passation commande, frais commande, cout lancement, costo pedido, coste pedido, \
         costo ordenar, costo orden, costo pedir, costo ordine, costo ordinazione, custo pedido, \
         custo encomenda, bestelkosten",
    ),
    (
        Role::Input(Field::HoldingCost),
        "holding cost, carrying cost, inventory holding cost, inventory carrying cost, carry cost, \
         stock holding cost, storage cost, holding, lagerkosten, lagerhaltungskosten, \
         cout possession, cout stockage, cout detention, costo mantenimiento, coste mantenimiento, \
         costo mantener, costo almacenamiento, coste almacenamiento, costo mantenimento, \
         custo manutencao, custo armazenagem, voorraadkosten",
    ),
    (
        Role::Input(Field::HoldingRate),
        "holding rate, carrying rate, holding cost rate, carrying cost rate, carrying charge, \
         inventory holding rate, inventory carrying rate, holding factor, carrying*, \
         lagerkostensatz, lagerhaltungskostensatz, lagerhaltungssatz, lagerzinssatz, lagerzins, \
         taux possession, taux detention, taux stockage, tasa mantenimiento, tasa almacenamiento, \
         tasso mantenimento, taxa manutencao, taxa armazenagem, voorraadkostenpercentage",
    ),
    (
        Role::Input(Field::UnitCost),
        "unit cost, purchase cost, purchase price, cost price, standard cost, std cost, \
         standard price, valuation rate, landed cost, buy price, stuckkosten, stueckkosten, \
         einstandspreis, einkaufspreis, ek preis, ek, cout unitaire, prix achat, costo unitario, \
         coste unitario, precio compra, prezzo acquisto, custo unitario, inkoopprijs, kostprijs, \
         cost, unit price, unit value, stuckpreis, stueckpreis, einzelpreis, prix unitaire, \
         precio unitario, prezzo unitario, preco unitario, stukprijs, eenheidsprijs, price, preis, \
         prix, precio, prezzo, preco, prijs",
    ),
    (
        Role::Input(Field::LeadTime),
        "lead time, lead, lt, delivery time, delivery lead time, replenishment lead time, \
         purchase lead time, order lead time, procurement lead time, replenishment time, \
         planned delivery time, lieferzeit, wiederbeschaffungszeit, planlieferzeit, lieferfrist, \
         beschaffungszeit, wbz, delai, delai livraison, delai approvisionnement, delai appro, \
         plazo entrega, tiempo entrega, plazo, tempo consegna, tempi consegna, \
         tempo approvvigionamento, prazo entrega, tempo reposicao, levertijd",
    ),
    (Role::Input(Field::LeadTimeSd), "lead time sd, lt sd, standardabweichung lieferzeit"),
    (
        Role::Input(Field::MinOrder),
        "moq, min order, min purchase, min lot size, min order size, supplier min, vendor min, \
         mindestbestellmenge, mindestabnahme, mindestabnahmemenge, mindestmenge, mindestlosgrosse, \
         min commande, pedido min, compra min, lote min, ordine min, lotto min, \
         min bestelhoeveelheid, min afname",
    ),
    (
        Role::Input(Field::PackSize),
        "pack size, order multiple, multiple, case pack, case size, box size, package size, \
         qty pack, qty case, qty box, qty carton, qty package, packaging qty, standard pack, spq, \
         pack, rounding value, verpackungseinheit, packungsgrosse, gebindegrosse, vpe, ve, \
         conditionnement, colisage, multiplo, multiplo pedido, tamano paquete, qty caja, \
         confezione, embalagem, verpakkingseenheid",
    ),
    (
        Role::Input(Field::ServiceLevel),
        "service level, fill rate, service, sl, servicegrad, lieferbereitschaft, \
         lieferbereitschaftsgrad, taux service, niveau service, nivel servicio, livello servizio, \
         nivel servico, servicegraad, serviceniveau",
    ),
    (Role::Input(Field::ShortageCost), "shortage cost, backorder cost, fehlmengenkosten"),
    (
        Role::Input(Field::Stock),
        "stock on hand, on hand, on hand inventory, soh, qoh, in stock, stock, stock level, \
         inventory, inventory level, actual qty, physical stock, lagerbestand, bestand, istbestand, \
         stock disponible, existencias, existencia, inventario, giacenza, estoque, voorraad",
    ),
    (
        Role::Input(Field::OnOrder),
        "on order, stock on order, open po, open purchase orders, incoming, ordered qty, \
         bestellbestand, offene bestellungen, in bestelling",
    ),
    (Role::Input(Field::Need), "need, allocated, reserved, committed, outgoing, reserviert"),
    (
        Role::Input(Field::CurrentMin),
        "current min, reorder point, reorder level, rop, order point, min, min stock, min level, \
         min stock level, min inventory, meldebestand, bestellpunkt, mindestbestand, \
         point commande, punto reorden, punto pedido, punto riordino, scorta min, ponto pedido, \
         estoque min, bestelpunt, min voorraad, minimumvoorraad",
    ),
    (
        Role::Input(Field::CurrentMax),
        "current max, order up level, max, max stock, max level, max stock level, max inventory, \
         hochstbestand, hoechstbestand, maximalbestand, scorta max, estoque max, max voorraad, \
         maximumvoorraad",
    ),
    (Role::CurrentSize, "reorder qty, current order qty, current lot size"),
    (Role::Input(Field::MaxOrder), "max order"),
];

/// Words with one meaning, which the first stands for.
const SYNONYMS: [&str; 6] = [
    "qty quantity unit units pc pcs piece pieces ea each item items part product kg menge stuck \
     stueck stk qte quantite unite unites cantidad unidad unidades uds quantita pezzi pz \
     quantidade unidade aantal stuk stuks",
    "min minimum mini minimal minimale minimo minima",
    "max maximum maxi maximal maximale maximo maxima massimo massima",
    "cost costs",
    "sd stdev stddev sigma deviation dev",
    "avg average mean expected estimated est typical durchschnittlicher durchschnitt mittlerer \
     moyen moyenne promedio media medio gemiddeld gemiddelde",
];

/// Words that say nothing.
const GLUE: &str = "a an the of to for de du des la le del di da do el im der van";

/// Words that a name can do without, and the inputs for which that holds. None means any.
const SPARE: [(&str, &[Role]); 4] = [
    (
        "qty current existing target desired supplier vendor in en aktueller actuel actual attuale atual",
        &[],
    ),
    ("avg", &[Role::Demand, Role::Input(Field::LeadTime), Role::Input(Field::UnitCost)]),
    ("total last past forecast gesamt", &[Role::Demand]),
    ("std standard", &[Role::DemandSpread, Role::Input(Field::LeadTimeSd)]),
];

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub role: Role,
    /// From 1 for the likeliest name.
    pub rank: usize,
    pub needs_period: bool,
}

static ENTRIES: LazyLock<HashMap<String, Entry>> = LazyLock::new(|| {
    let mut entries = HashMap::new();
    for (role, names) in NAMES {
        for (rank, name) in (1..).zip(names.split(", ")) {
            let entry = Entry { role, rank, needs_period: name.ends_with('*') };
            let words = words(name);
            for key in keys(&essence(&words)).into_iter().chain([words.concat()]) {
                entries.entry(key).or_insert(entry);
            }
        }
    }
    entries
});

/// The input that these words name, in any order.
pub(super) fn look_up(words: &[String]) -> Option<Entry> {
    let find = |words: &[&str]| keys(words).iter().find_map(|key| ENTRIES.get(key)).copied();
    let words = essence(words);
    // As few words as possible are dropped, so that "unit cost" ranks above "cost".
    let spared = |(spare, roles): (&str, &[Role])| {
        [[spare, ""], [spare, SPARE[0].0]].into_iter().find_map(|lists| {
            let is_kept = |word: &&str| !lists.iter().any(|list| is_in(list, word));
            let found = find(&words.iter().copied().filter(is_kept).collect::<Vec<_>>());
            found.filter(|entry| roles.is_empty() || roles.contains(&entry.role))
        })
    };
    let counted = || {
        let is_kept = |word: &&str| *word == "qty" || !is_in(SPARE[0].0, word);
        find(&words.iter().copied().filter(is_kept).collect::<Vec<_>>())
    };
    // "Lead time std" is a spread, where "Std lead time" may be the standard one.
    let spread = || find(&[words.strip_suffix(&["std"])?, &["sd"]].concat());
    find(&words).or_else(counted).or_else(|| SPARE.into_iter().find_map(spared)).or_else(spread)
}

/// Whether the word only says what is counted, as "pcs" does.
pub(super) fn is_count(word: &str) -> bool {
    is_in(SYNONYMS[0], word)
}

fn essence(words: &[String]) -> Vec<&str> {
    let first = |word: &String| SYNONYMS.iter().find(|list| is_in(list, word))?.split(' ').next();
    let kept = words.iter().filter(|word| !is_in(GLUE, word));
    kept.map(|word| first(word).unwrap_or(word)).collect()
}

/// The words run together, and the same in alphabetical order.
fn keys(words: &[&str]) -> [String; 2] {
    let mut sorted = words.to_vec();
    sorted.sort_unstable();
    [words.concat(), sorted.concat()]
}
