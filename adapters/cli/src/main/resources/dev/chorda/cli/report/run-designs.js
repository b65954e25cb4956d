// The designs, and the one selection of them that the whole page shows.
// A design's values are an array of numbers, one for each column: the variables, the objectives, the limits, and other outputs.
const DECADES_FOR_LOG = 2.5;
const columns = data.columns.map((column, index) => ({...column, index}));
const variables = columns.filter(column => column.kind === "variable");
const objectives = columns.slice(variables.length, variables.length + data.objectives);
const rows = data.rows.map(row => ({...row, values: row.values.map(Number),
  kind: row.failure !== "" ? "failed" : row.feasible ? "feasible" : "infeasible"}));
const INK = {feasible: colour(0), infeasible: colour(4), failed: colour(1), answer: colour(6), front: colour(2), dropped: colour(7)};
const ORDER = {name: "evaluation", of: row => row.place, low: 0, high: data.count};

// The answer and the front's members are rows too, unless the page is too full to have them.
const rowsByValues = new Map(rows.map(row => [String(row.values), row]));
const designOf = values => rowsByValues.get(String(values.map(Number))) ?? {values: values.map(Number), kind: "feasible", failure: ""};
const answer = data.best ? [designOf(data.best)] : [];

for (const column of columns) {
  column.of = row => row.values[column.index];
  const values = [...rows, ...answer].map(column.of).filter(Number.isFinite);
  column.low = values.reduce((a, b) => Math.min(a, b), Infinity);
  column.high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  column.categories = column.categories?.length ? column.categories : null;
  // Values that are spread evenly from 0 span decades too, but a linear axis does not crowd them.
  const isCrowded = values.filter(value => value < column.high / 10).length > values.length / 3;
  column.log = column.low > 0 && !column.categories && (column.log || (isCrowded && Math.log10(column.high / column.low) >= DECADES_FOR_LOG));
}

const shown = (column, value) => column.categories ? column.categories[value] ?? "" : short(value);

// What the reader has chosen. It lives in the address, so it outlasts a reload and a visit to another page.
const choices = {ranges: {}, feasibleOnly: false, ordinate: objectives[0].index, abscissa: "", sort: null, open: [], ...remembered()};

function remembered() {
  try {
    return JSON.parse(decodeURIComponent(location.hash.slice(1)));
  } catch {
    return {};
  }
}

function remember() {
  history.replaceState(null, "", `#${encodeURIComponent(JSON.stringify(choices))}`);
}

const followers = {selection: new Set(), mark: new Set()};
let marked = null;

// An end of a range is null if it is open. A design without that value is outside any range.
function isKept(row) {
  return (row.kind === "feasible" || !choices.feasibleOnly) && Object.entries(choices.ranges).every(([index, [low, high]]) =>
      row.values[index] >= (low ?? -Infinity) && row.values[index] <= (high ?? Infinity));
}

function setRange(column, low, high) {
  choices.ranges[column.index] = [low, high];
  if (low === null && high === null) delete choices.ranges[column.index];
}

// A drag is good for a few digits of the column's spread, and for whole categories.
function setDraggedRange(column, from, to) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const tidy = value => Number(value.toPrecision(Math.min(15, Math.max(3, 4 + Math.ceil(Math.log10(Math.abs(value) / (column.high - column.low)))))));
  if (column.categories) setRange(column, Math.ceil(low), Math.floor(high));
  else if (columns.includes(column)) setRange(column, tidy(low), tidy(high));
}

function selectionChanged() {
  remember();
  followers.selection.forEach(follow => follow());
}

function mark(row) {
  if (row === marked) return;
  marked = row;
  followers.mark.forEach(follow => follow());
}

// Lets the arrow keys, Home and End move the mark along some designs.
function markByKeys(element, listed, [back, on] = ["ArrowLeft", "ArrowRight"]) {
  element.tabIndex = 0;
  element.addEventListener("blur", () => mark(null));
  element.addEventListener("keydown", event => {
    const designs = listed();
    const at = designs.indexOf(marked);
    const next = {[on]: at + 1, [back]: Math.max(0, at - 1), Home: 0, End: designs.length - 1}[event.key];
    if (event.key === "Escape") mark(null);
    if (next === undefined) return;
    event.preventDefault();
    mark(designs[next] ?? marked);
  });
}

// Calls back as a mouse or a pen drags, and when it lets go. A finger scrolls the page instead.
function onDrag(element, moved, ended) {
  element.addEventListener("pointerdown", down => {
    if (down.pointerType === "touch" || down.button !== 0) return;
    const from = {x: down.offsetX, y: down.offsetY};
    let to = null;
    element.setPointerCapture(down.pointerId);
    element.onpointermove = move => {
      if (to || Math.hypot(move.offsetX - from.x, move.offsetY - from.y) > 4) moved(from, to = {x: move.offsetX, y: move.offsetY});
    };
    element.onlostpointercapture = () => {
      element.onpointermove = null;
      ended(from, to);
    };
  });
}
