"""Runs in Odoo's shell: two months of a made-up shop, each advised, imported and scheduled.

The shop has packs, minimum orders, two warehouses, open jobs, and a rule that was made by hand.
"""

import csv
import os
import random
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from odoo.api import Environment
from odoo.models import BaseModel

PARTS = 40
MONTHS = [f"{year}-{month:02}" for year in (2024, 2025) for month in range(1, 13)]
RULES = "stock.warehouse.orderpoint"
dice = random.Random(1)

# The units to buy, by the part's code and its location.
Orders = Counter[tuple[str, str]]


@dataclass
class Shelf:
    """One part in one warehouse."""

    product: BaseModel
    location: BaseModel
    terms: dict[str, float]
    used: list[int]
    rule_id: str = ""

    def count(self, quantity: str) -> int:
        self.product.invalidate_recordset()
        return round(self.product.with_context(location=self.location.id)[quantity])

    def set_stock(self, units: int) -> None:
        quants = self.product.env["stock.quant"]
        if change := units - self.count("qty_available"):
            quants._update_available_quantity(self.product, self.location, change)

    def row(self, months: int) -> dict[str, object]:
        return {
            "External ID": self.rule_id,
            "Internal Reference": self.product.default_code,
            "Location": self.location.complete_name,
            **self.terms,
            "On hand": self.count("qty_available"),
            "Incoming": self.count("incoming_qty"),
            "Outgoing": self.count("outgoing_qty"),
            **dict(zip(MONTHS[:months], self.used, strict=False)),
        }


def add_product(env: Environment, code: str, terms: dict[str, float]) -> BaseModel:
    """Odoo 19 rounds an order up to the vendor's unit, which is where the pack size goes."""
    unit, pack = env.ref("uom.product_uom_unit"), terms["Pack size"]
    box = {"name": f"Box for {code}", "relative_uom_id": unit.id, "relative_factor": pack}
    offer = {
        "partner_id": env["res.partner"].create({"name": f"Vendor of {code}"}).id,
        "product_uom_id": env["uom.uom"].create(box).id if pack > 1 else unit.id,
        "delay": terms["Lead time (days)"],
        "price": terms["Unit cost"] * pack,
    }
    product = {"name": f"Part {code}", "default_code": code, "is_storable": True}
    return env["product.product"].create({**product, "seller_ids": [(0, 0, offer)]})


def make_shop(env: Environment) -> list[Shelf]:
    env["stock.warehouse"].create({"name": "North", "code": "NO"})
    locations, shelves = env["stock.warehouse"].search([]).lot_stock_id, []
    for number in range(PARTS):
        terms = {
            "Lead time (days)": dice.choice([7, 14, 30]),
            "Unit cost": dice.choice([0.5, 12, 80]),
            "Pack size": dice.choice([1, 1, 12, 100]),
            "MOQ": dice.choice([1, 1, 250]),
        }
        product = add_product(env, f"M{number}.5 x/{number}", terms)
        for location in locations[: 2 if number % 4 == 0 else 1]:
            mean = dice.choice([4, 60, 900])
            used = [round(dice.gammavariate(4, mean / 4)) for _ in MONTHS]
            shelves.append(Shelf(product, location, terms, used))
            shelves[-1].set_stock(dice.randrange(2 * mean))
    for shelf in shelves[::5]:
        add_job(env, shelf, shelf.used[0] + 1)
    first = shelves[0]
    by_hand = env[RULES].create({"product_id": first.product.id, "location_id": first.location.id})
    first.rule_id = by_hand.export_data(["id"])["datas"][0][0]
    return shelves


def add_job(env: Environment, shelf: Shelf, units: int) -> None:
    move = {
        "product_id": shelf.product.id,
        "product_uom_qty": units,
        "location_id": shelf.location.id,
        "location_dest_id": env.ref("stock.stock_location_customers").id,
    }
    env["stock.move"].create(move)._action_confirm()


def advise(shelves: list[Shelf], months: int) -> Orders:
    """Writes `rules.csv`, and gives the purchase list of the same run."""
    rows = [shelf.row(months) for shelf in shelves]
    with open("parts.csv", "w", newline="") as file:
        sheet = csv.DictWriter(file, rows[0])
        sheet.writeheader()
        sheet.writerows(rows)
    flags = "--parts parts.csv --order-cost 50 --holding-rate 25% --review 7"
    outputs = "--erp odoo19 --output rules.csv --purchases buy.csv"
    command = [os.environ["LOTWISE"], "advise", *flags.split(), *outputs.split()]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    lines = csv.DictReader(Path("buy.csv").read_text().splitlines())
    return Counter({(line["part"], line["warehouse"]): int(line["quantity"]) for line in lines})


def import_rules(env: Environment) -> None:
    """Takes the steps of Odoo's import dialog, with the columns that it matches by itself."""
    file = {"file": Path("rules.csv").read_bytes(), "file_type": "text/csv"}
    dialog = env["base_import.import"].create({"res_model": RULES, **file})
    preview = dialog.parse_preview({"has_headers": True, "quoting": '"'})
    headers = preview["headers"]
    fields = ["/".join(preview["matches"][place]) for place in range(len(headers))]
    result = dialog.execute_import(fields, headers, preview["options"])
    assert result["ids"] and not result["messages"], result["messages"]


def schedule(env: Environment) -> tuple[Orders, BaseModel]:
    env.invalidate_all()
    env["stock.rule"].run_scheduler()
    complaints = env["mail.activity"].search([("res_model", "=", "product.template")])
    assert not complaints, complaints[0].note
    lines, ordered = env["purchase.order.line"].search([("state", "=", "draft")]), Orders()
    for line in lines:
        place = line.orderpoint_id.location_id.complete_name
        ordered[line.product_id.default_code, place] += round(line.product_uom_qty)
    return ordered, lines.order_id


def pass_month(env: Environment, shelves: list[Shelf], orders: BaseModel, month: int) -> None:
    """Every other order is delivered, and the month's units are used."""
    orders.button_confirm()
    for delivery in orders[::2].picking_ids:
        delivery.button_validate()
    for shelf in shelves:
        shelf.set_stock(max(shelf.count("qty_available") - shelf.used[month], 0))


def main(env: Environment) -> None:
    shelves, levels = make_shop(env), []
    for month in (len(MONTHS) - 2, len(MONTHS) - 1):
        listed = advise(shelves, month)
        import_rules(env)
        rules = env[RULES].search([])
        assert len(rules) == len(shelves), f"{len(rules)} rules for {len(shelves)} shelves"
        levels.append({rule.id: (rule.product_min_qty, rule.product_max_qty) for rule in rules})
        ordered, orders = schedule(env)
        assert listed, "nothing is due, so this month shows nothing"
        assert ordered == listed, f"only Odoo: {ordered - listed}; only listed: {listed - ordered}"
        print(
            f"{MONTHS[month]}: {len(rules)} rules, and Odoo orders the {len(listed)} lines listed"
        )
        pass_month(env, shelves, orders, month)
    first, second = levels
    assert first.keys() == second.keys() and first != second, "the rules were not updated in place"
    print(f"The second import changed {len(second.items() - first.items())} rules in place.")


main(globals()["env"])
