"use strict";
// What every report shares. Users' text only ever goes into textContent, never into markup.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const distinct = values => [...new Set(values)];
// Okabe and Ito's colours, which colour-blind readers can tell apart.
const DARK = matchMedia("(prefers-color-scheme: dark)");
const COLOURS = [DARK.matches ? "#56b4e9" : "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", DARK.matches ? "#0072b2" : "#56b4e9",
                 DARK.matches ? "#ffffff" : "#000000", "#888888"];
const themed = name => getComputedStyle(document.body).getPropertyValue(name).trim();
const PAPER = themed("--paper");
Object.assign(Chart.defaults, {color: themed("--faint"), borderColor: themed("--rule")});
DARK.addEventListener("change", () => location.reload());
const colour = index => COLOURS[index % COLOURS.length];

function add(parent, tag, text) {
  const child = parent.appendChild(document.createElement(tag));
  if (text !== undefined) child.textContent = text;
  return child;
}

function short(value) {
  if (typeof value !== "number") return value;
  if (Number.isNaN(value)) return "";
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const plain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6;
  return plain ? String(Number(value.toPrecision(6))) : value.toExponential(2);
}

function axis(title, type = "linear", more = {}) {
  const scale = {type, title: {display: true, text: title}, ticks: {callback: short}, ...more};
  if (type === "logarithmic") {
    scale.ticks = {callback: value => (value >= 1e-2 && value < 1e6 ? short(value) : value.toExponential(0))};
    scale.afterBuildTicks = built => {
      const decades = built.ticks.filter(tick => Math.abs(Math.log10(tick.value) - Math.round(Math.log10(tick.value))) < 1e-9);
      if (decades.length >= 2) built.ticks = decades;
    };
  }
  return scale;
}

function draw(canvas, type, datasets, x, y, plugins = {}) {
  Chart.getChart(canvas)?.destroy();
  const labels = {boxWidth: 18, boxHeight: 2, filter: item => item.text !== ""};
  const options = {animation: false, maintainAspectRatio: false, scales: {x, y}, plugins: {legend: {labels}, ...plugins}};
  options.interaction = {mode: "nearest", intersect: false};
  return new Chart(canvas, {type, data: {datasets}, options});
}

function steps(label, points, ink, more = {}) {
  return {label, data: points, borderColor: ink, backgroundColor: ink, borderWidth: 2, pointRadius: 0,
          showLine: true, stepped: "before", ...more};
}

// Empty cells go last in both directions.
const inOrder = (a, b, sign) => Number.isNaN(a) - Number.isNaN(b) || sign * (a < b ? -1 : a > b ? 1 : 0);

// Adds a heading that calls back with 1 to sort upwards, and with -1 if its column is sorted so already.
function sortingHeading(head, text, isNumber, sort) {
  const cell = add(head, "th", text);
  cell.className = isNumber ? "number" : "";
  cell.tabIndex = 0;
  cell.onclick = () => sort(cell.getAttribute("aria-sort") === "ascending" ? -1 : 1);
  cell.addEventListener("keydown", event => {
    if (event.key === "Enter") cell.click();
  });
}

function showOrder(head, column, sign) {
  for (const cell of head.children) cell.removeAttribute("aria-sort");
  head.children[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

function sortableTable(table, headings, rows) {
  table.replaceChildren();
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const fill = () => {
    body.replaceChildren();
    for (const row of rows) {
      const line = add(body, "tr");
      for (const cell of row) add(line, "td", short(cell)).className = typeof cell === "number" ? "number" : "";
    }
  };
  headings.forEach((heading, column) => sortingHeading(head, heading, typeof rows[0]?.[column] === "number", sign => {
    showOrder(head, column, sign);
    rows.sort((a, b) => inOrder(a[column], b[column], sign));
    fill();
  }));
  fill();
}
