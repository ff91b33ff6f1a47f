//! The paths from what is sold to what is bought.

use foldhash::HashMap;

use super::items::{Item, by_key};
use crate::read::BillOfMaterials;
use crate::read::job_log::JobLog;
use crate::table::{Measure, Spellings};

/// Something that is sold, made or bought.
#[derive(Default)]
pub(super) struct Node {
    pub name: String,
    /// Its place among the log's materials, if it is sold, and its own units in one of the log's.
    pub sold: Option<(usize, f64)>,
    /// Its items, if it is bought.
    pub items: Vec<usize>,
    /// The nodes that one of it takes, if it is made, and how many of each.
    pub components: Vec<(usize, f64)>,
}

/// The nodes that the log's orders reach, each before all that it is made of.
pub(super) struct Explosion {
    pub nodes: Vec<Node>,
}

impl Explosion {
    /// Gives a fault to each item that is asked for in a unit that does not convert to its own.
    pub fn new(log: &JobLog, bill: Option<&BillOfMaterials>, items: &mut [Item]) -> Self {
        let mut nodes = Vec::new();
        let mut places = HashMap::default();
        let mut add = |name: &str| {
            *places.entry(Spellings::folded(name)).or_insert_with(|| {
                nodes.push(Node { name: name.to_owned(), ..Node::default() });
                nodes.len() - 1
            })
        };
        let mut node_of = vec![0; bill.map_or(0, |bill| bill.top_down.len())];
        for (bill, &code) in
            bill.iter().flat_map(|bill| bill.top_down.iter().map(move |code| (bill, code)))
        {
            node_of[code as usize] = add(&bill.codes.names[code as usize]);
        }
        let sold: Vec<usize> = log
            .materials()
            .iter()
            .map(|material| add(material.name.as_deref().unwrap_or_default()))
            .collect();
        for (key, own) in by_key(items) {
            places.get(&key).into_iter().for_each(|&node| nodes[node].items.clone_from(&own));
        }

        // A log counts each material in the unit of its kind, so one of another kind is its own.
        let log_unit = log.unit_size.as_deref().and_then(Measure::named);
        let fits = |node: &Node| {
            node.items.first().is_none_or(|&item| items[item].in_own_unit(1.0, log_unit).is_ok())
        };
        let is_mixed = sold.iter().any(|&node| !nodes[node].items.is_empty() && fits(&nodes[node]));
        let log_units: Vec<_> =
            sold.iter().map(|&node| log_unit.filter(|_| fits(&nodes[node]) || !is_mixed)).collect();

        // Where the sheet names no unit, the first that the part is asked for in is its own.
        let mut converted = |bought: &[usize],
                             quantity: f64,
                             unit: Option<Measure>,
                             source: &dyn Fn() -> String| {
            let Some(&first) = bought.first() else { return quantity };
            let own = items[first].unit().or(unit.map(Measure::plain));
            items[first].offers[0].unit = own;
            items[first].in_own_unit(quantity, unit).unwrap_or_else(|cause| {
                bought
                    .iter()
                    .for_each(|&item| items[item].fault = Some(format!("{} {cause}", source())));
                0.0
            })
        };
        for (material, &node) in sold.iter().enumerate() {
            nodes[node].sold = Some((
                material,
                converted(&nodes[node].items, 1.0, log_units[material], &|| {
                    "its demand in the log".to_owned()
                }),
            ));
        }
        let mut is_reached: Vec<bool> = nodes.iter().map(|node| node.sold.is_some()).collect();
        for (bill, &code) in
            bill.iter().flat_map(|bill| bill.top_down.iter().map(move |code| (bill, code)))
        {
            let parent = node_of[code as usize];
            // An assembly on the parts list is bought whole.
            if !is_reached[parent] || !nodes[parent].items.is_empty() {
                continue;
            }
            for component in &bill.components[code as usize] {
                let node = node_of[component.code as usize];
                let source = || format!("line {} of {}", component.line, bill.faults.file);
                let quantity =
                    converted(&nodes[node].items, component.quantity, component.unit, &source);
                nodes[parent].components.push((node, quantity));
                is_reached[node] = true;
            }
        }
        nodes
            .iter_mut()
            .zip(is_reached)
            .filter(|(_, is_reached)| !is_reached)
            .for_each(|(node, _)| *node = Node::default());
        Self { nodes }
    }

    /// Hands each sold node's `own` figures down, multiplied by the quantities, and gives each bought
    /// node's sums to `take`. A node's figures are dropped once they have been handed on.
    pub fn down(&self, own: impl Fn(usize) -> Vec<f64>, mut take: impl FnMut(&Node, Vec<f64>)) {
        let mut sums = vec![Vec::new(); self.nodes.len()];
        let add = |sum: &mut Vec<f64>, figures: &[f64], factor: f64| {
            sum.resize(figures.len(), 0.0);
            sum.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += factor * figure);
        };
        for (place, node) in self.nodes.iter().enumerate() {
            let mut figures = std::mem::take(&mut sums[place]);
            node.sold
                .iter()
                .for_each(|&(material, factor)| add(&mut figures, &own(material), factor));
            node.components
                .iter()
                .for_each(|&(component, quantity)| add(&mut sums[component], &figures, quantity));
            if !node.items.is_empty() {
                take(node, figures);
            }
        }
    }

    /// For each of the log's materials, the largest of the figures of all the items that it takes.
    pub fn worst<'a>(
        &self,
        materials: usize,
        of_item: impl Fn(usize) -> &'a [f32],
    ) -> Vec<Vec<f32>> {
        let (mut worst, mut of_materials) =
            (vec![Vec::new(); self.nodes.len()], vec![Vec::new(); materials]);
        let raise = |worst: &mut Vec<f32>, figures: &[f32]| {
            worst.resize(worst.len().max(figures.len()), 0.0);
            worst.iter_mut().zip(figures).for_each(|(worst, figure)| *worst = worst.max(*figure));
        };
        for (place, node) in self.nodes.iter().enumerate().rev() {
            let mut own = Vec::new();
            node.items.iter().for_each(|&item| raise(&mut own, of_item(item)));
            node.components.iter().for_each(|&(component, _)| raise(&mut own, &worst[component]));
            node.sold.iter().for_each(|&(material, _)| of_materials[material].clone_from(&own));
            worst[place] = own;
        }
        of_materials
    }
}
