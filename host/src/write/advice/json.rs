//! Advice as JSON.

use serde_json::{Value, json};

use crate::advise::{Advice, PricedRule};
use crate::model::RuleKind;

impl Advice {
    /// The advice as a JSON object, with the shop that it is for.
    pub fn to_json(&self) -> Value {
        let (mut json, shop) = (self.json_fields(), &self.shop);
        json["arrival_rate"] = json!(
            self.forecast
                .as_ref()
                .map_or(shop.demand.arrival_rate, |ahead| ahead.past_arrival_rate)
        );
        json["review"] = json!(Some(shop.supply.review).filter(|&review| review > 0.0));
        json["demand_rate_ahead"] = json!(self.forecast.as_ref().map(|ahead| ahead.rate));
        json["service_rate"] = json!(shop.service_rate);
        json["target_service_level"] = json!(self.shop.service_level);
        json["time_unit"] = json!(self.shop.time_unit);
        json["accuracy"] = json!(self.options.accuracy);
        json
    }

    /// The fields that a catalogue's record has too.
    pub(crate) fn json_fields(&self) -> Value {
        let mut json = json!({ "advice": self.headline(), "recommended": self.recommended });
        for priced in &self.rules {
            json[priced.rule.kind().name()] = self.rule_json(priced);
        }
        json["current"] = json!(self.current.as_ref().map(|current| self.rule_json(current)));
        json["order_now"] = json!(self.order_now);
        json["saving_per_product"] = json!(self.saving_per_product());
        json["queue_saving_per_product"] = json!(self.queue_saving_per_product());
        json["implied_shortage_cost"] = json!(self.implied_shortage_cost);
        let ahead = self.forecast.as_ref();
        json["demand_ahead"] = json!(ahead.map(|ahead| ahead.mean));
        json["demand_ahead_sd"] = json!(ahead.map(|ahead| ahead.deviation));
        json["trend"] = json!(ahead.map(|ahead| ahead.trend));
        json["track_record"] = json!(self.track_record);
        json["notes"] = json!(self.notes());
        json["warnings"] = json!(self.warnings());
        json
    }

    fn rule_json(&self, priced: &PricedRule) -> Value {
        let (kind, [min, max]) = (priced.rule.kind(), priced.rule.levels());
        let mut json = match kind {
            RuleKind::ByQueue => json!({ "kind": kind, "rows": priced.rule.as_rule().rows() }),
            _ => json!({ "kind": kind, "min": min, "max": max }),
        };
        for (name, figure) in [
            ("cost_per_product", priced.cost_per_product),
            ("half_width", priced.half_width),
            ("service_level", priced.service_level),
            ("service_half_width", priced.service_half_width),
            ("holding_per_product", priced.holding_per_product),
            ("ordering_per_product", priced.ordering_per_product),
            ("shortage_per_product", priced.shortage_per_product),
            ("mean_stock", priced.mean_stock),
            ("mean_delay", priced.mean_delay),
            ("orders_per_product", priced.orders_per_product),
            ("time_between_orders", self.time_between_orders(priced)),
        ] {
            json[name] = json!(figure);
        }
        json["keeps_up"] = json!(priced.keeps_up);
        json
    }
}
