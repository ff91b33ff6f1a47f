// Draws, sorts and filters the table of parts. Text goes in as text, and never as markup.
"use strict";

const FIELDS = ["name", "description", "supplier", "yearly", "stock", "min", "max", "buy", "value",
  "idle", "marks", "remarks", "chart"];
const TEXT_FIELDS = ["name", "supplier"];
const ROWS_AT_ONCE = 50;
const LOWEST_HEIGHT = "?".charCodeAt(0);
const HEIGHTS = 63;

const find = (selector) => document.querySelector(selector);
const { texts, rows } = JSON.parse(find("#data").textContent);
const parts = rows.map((row) => {
  const part = Object.fromEntries(FIELDS.map((field, place) => [field, row[place]]));
  part.supplier = texts[part.supplier];
  part.words = `${part.name} ${part.description} ${part.supplier}`.toLowerCase();
  return part;
});
const headers = [...document.querySelectorAll("#parts thead th")];
const body = find("#parts tbody");
const numbers = new Intl.NumberFormat("en");
const alphabet = new Intl.Collator("en", { numeric: true });
let matching = [];
let shown = 0;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const element = (name, attributes, ...children) =>
  filled(document.createElement(name), attributes, children);
const shape = (name, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

// The past as bars, and then the forecast with its band, stretched to fill what holds them.
function drawing([, , series], attributes) {
  const tops = (heights) => [...heights].map((one) => HEIGHTS + LOWEST_HEIGHT - one.charCodeAt(0));
  const [past, mean, low, high] = series.map(tops);
  const steps = (all) => all.flatMap((y, later) => [0, 1].map((end) => [past.length + later + end, y]));
  const bars = past.map((y, x) => `M${x + 0.1} ${HEIGHTS}V${y}h0.8V${HEIGHTS}Z`);
  const viewBox = `0 0 ${past.length + mean.length} ${HEIGHTS}`;
  return shape("svg", { viewBox, preserveAspectRatio: "none", ...attributes },
    shape("path", { class: "bars advice", d: bars.join("") }),
    shape("polygon", { class: "band", points: [...steps(low), ...steps(high).reverse()].join(" ") }),
    shape("polyline", { class: "line simple", points: steps(mean).join(" ") }));
}

function figure(chart) {
  const [period, top, [past, ahead]] = chart;
  const today = (100 * past.length) / (past.length + ahead.length);
  const grid = ([y, units]) => [
    shape("line", { class: "grid", x1: 0, x2: "100%", y1: y, y2: y }),
    shape("text", { class: "y-tick", x: -8, y, dy: "0.35em" }, numbers.format(units)),
  ];
  const tick = ([x, label]) => shape("text", { class: "x-tick", x: `${x}%`, y: "100%", dy: 18 }, label);
  const summary = "The units used in each period, and the forecast with its band.";
  return element("figure", {},
    element("div", { class: "plot" }, shape("svg", { role: "img", "aria-label": summary },
      ...[["0%", top], ["50%", top / 2], ["100%", 0]].flatMap(grid),
      ...[[0, `−${past.length}`], [today, "today"], [100, `+${ahead.length}`]].map(tick),
      drawing(chart, {}))),
    element("figcaption", {},
      `Units used in each ${texts[period]}, then the forecast. Its band holds eight times in ten.`));
}

function details(part) {
  const inHand = part.stock === null ? "Stock is unknown." : `On hand: ${numbers.format(part.stock)}.`;
  const facts = part.supplier ? `From ${part.supplier}. ${inHand}` : inHand;
  const remarks = [facts, ...part.remarks.map((place) => texts[place])];
  const words = element("div", {}, ...remarks.map((remark) => element("p", {}, remark)));
  const chart = part.chart ? figure(part.chart) : element("p", { class: "aside" }, "It has no forecast.");
  const both = element("div", { class: "pair" }, words, chart);
  return element("tr", { class: "details" }, element("td", { colspan: headers.length }, both));
}

function cell(part, header) {
  const field = header.dataset.field;
  const value = part[field];
  if (field === "name") {
    const button = element("button", { "aria-expanded": false }, value);
    const words = part.marks.includes("n") ? element("span", { class: "danger" }, "no advice") : "";
    return element("th", { scope: "row" }, button, " ", element("small", {}, part.description, " ", words));
  }
  const text = typeof value === "number" ? numbers.format(value) : value ?? "";
  const node = element("td", { class: header.className }, text);
  node.classList.toggle("words", field === "supplier");
  node.classList.toggle("danger", field === "buy" && part.marks.includes("r"));
  if (field === "yearly" && part.chart) node.append(drawing(part.chart, { class: "spark", "aria-hidden": true }));
  return node;
}

function row(part) {
  const node = element("tr", { class: "part" }, ...headers.map((header) => cell(part, header)));
  node.addEventListener("click", () => {
    const isOpen = node.classList.toggle("expected");
    node.querySelector("button").setAttribute("aria-expanded", isOpen);
    if (isOpen) node.after(details(part));
    else node.nextSibling.remove();
  });
  return node;
}

function showMore() {
  body.append(...matching.slice(shown, shown + ROWS_AT_ONCE).map(row));
  shown = Math.min(shown + ROWS_AT_ONCE, matching.length);
  find("#more").hidden = shown === matching.length;
  find("#count").textContent = `Showing ${numbers.format(shown)} of ${numbers.format(matching.length)}`;
}

function refresh() {
  const [wanted, mark] = [find("#search").value.toLowerCase().split(/\s+/), find("#filter").value];
  const isFound = (part) => wanted.every((word) => part.words.includes(word));
  matching = parts.filter((part) => part.marks.includes(mark) && isFound(part));
  shown = 0;
  body.replaceChildren();
  showMore();
}

// Words start from A and numbers from the largest. A blank comes last either way.
function sortBy(header) {
  const field = header.dataset.field;
  const isText = TEXT_FIELDS.includes(field);
  const before = header.getAttribute("aria-sort");
  const ascends = before ? before === "descending" : isText;
  headers.forEach((other) => other.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", ascends ? "ascending" : "descending");
  const isBlank = (part) => part[field] === null || part[field] === "";
  const compare = isText ? alphabet.compare : (a, b) => a - b;
  parts.sort((a, b) => isBlank(a) - isBlank(b) || (ascends ? 1 : -1) * compare(a[field], b[field]));
  refresh();
}

headers.forEach((header) => header.addEventListener("click", () => sortBy(header)));
find("#search").addEventListener("input", refresh);
find("#filter").addEventListener("change", refresh);
find("#more").addEventListener("click", showMore);
refresh();
