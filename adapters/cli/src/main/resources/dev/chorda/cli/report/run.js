// A design is an array of numbers, one for each column: the variables, the objectives, the limits, and other outputs.
const MOST_PANELS = 12;
const MOST_AXES = 30;
const DECADES_FOR_LOG = 2.5;
const columns = data.columns.map((column, index) => ({...column, index}));
const variables = columns.filter(column => column.kind === "variable");
const objectives = columns.slice(variables.length, variables.length + data.objectives);
const rows = data.rows.map(row => ({...row, values: row.values.map(Number)}));
const failures = rows.filter(row => row.failure !== "");
const feasible = rows.filter(row => row.feasible);
const infeasible = rows.filter(row => !row.feasible && row.failure === "");
const improved = new Set(data.improvements);
const improvements = rows.filter(row => improved.has(row.place));
const answer = data.best ? [{values: data.best.map(Number)}] : [];
const INK = {feasible: colour(0), infeasible: colour(4), failed: colour(1), answer: colour(6), front: colour(2)};
const ORDER = {name: "evaluation", of: row => row.place, low: 0, high: data.count};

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

function axisOf(column) {
  if (column === ORDER) return axis(column.name, "linear", {min: 0, max: data.count});
  if (!column.categories) return axis(column.name, column.log ? "logarithmic" : "linear");
  return axis(column.name, "linear", {min: -0.5, max: column.categories.length - 0.5, ticks: {callback: value => shown(column, value)},
    afterBuildTicks: scale => { scale.ticks = column.categories.map((name, value) => ({value})); }});
}

function canvasIn(parent, label, height) {
  const frame = add(parent, "div");
  frame.className = "chart";
  frame.style.height = `${height}px`;
  const canvas = add(frame, "canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
  return canvas;
}

const points = (list, x, y) => list.map(row => ({x: x.of(row), y: y.of(row), row})).filter(p => Number.isFinite(p.x + p.y));
const dots = (label, list, ink, more) => steps(list.length ? label : "", list, ink, {showLine: false, pointRadius: 2, borderWidth: 0, ...more});
const star = (x, y) => dots(data.title, points(answer, x, y), INK.answer, {pointStyle: "rectRot", pointRadius: 6});

function describe(row) {
  const lines = [...objectives, ...variables.slice(0, MOST_PANELS)].filter(column => Number.isFinite(column.of(row)))
      .map(column => `${column.name} = ${shown(column, column.of(row))}`);
  return row.failure ? [...lines, row.failure.slice(0, 80)] : lines;
}

const PLUGINS = {
  legend: {labels: {usePointStyle: true, boxWidth: 6, boxHeight: 6, filter: item => item.text !== ""}},
  tooltip: {displayColors: false, filter: (item, k) => k === 0 && item.raw.row !== undefined, callbacks: {
    title: items => items[0]?.raw.row.place ? `evaluation ${items[0].raw.row.place}` : items[0]?.dataset.label,
    label: item => describe(item.raw.row)}}};

// Draws the designs by their kind, below any further series, and returns the chart.
function plot(parent, x, y, height, above = []) {
  const limits = (y.limits ?? []).map((limit, k) =>
      steps(k ? "" : "limit", [{x: x.low, y: limit}, {x: x.high, y: limit}], colour(7), {borderDash: [6, 3], pointStyle: "line"}));
  return draw(canvasIn(parent, `${y.name} against ${x.name}`, height), "scatter", [
    ...above, ...limits,
    dots("feasible", points(feasible, x, y), INK.feasible + "b0"),
    dots("infeasible", points(infeasible, x, y), INK.infeasible + "b0"),
    dots("failed", points(failures, x, y), INK.failed, {pointStyle: "crossRot", pointRadius: 4, borderWidth: 1.5})], axisOf(x), axisOf(y), PLUGINS);
}

function history(parent, column, height) {
  const best = data.objectives > 1 ? [] : points(improvements, ORDER, column);
  const line = [...best, ...best.slice(-1).map(point => ({x: data.count, y: point.y}))];
  plot(parent, ORDER, column, height, [steps(best.length ? "best so far" : "", line, INK.answer, {pointStyle: "line"})]);
}

// Shows a table that the command also prints, and returns its rows.
function sheet(parent, content) {
  if (!content) return [];
  if (content.title) add(parent, "h2", content.title[0].toUpperCase() + content.title.slice(1));
  const frame = add(parent, "div");
  frame.className = "wide";
  const table = add(frame, "table");
  table.className = "sheet";
  const head = add(table, "tr");
  content.headings.forEach(heading => add(head, "th", heading));
  return content.rows.map(cells => {
    const line = add(table, "tr");
    line.className = cells.length === 1 ? "group" : "";
    cells.forEach(cell => add(line, "td", cell));
    return line;
  });
}

function showSummary() {
  byId("ending").textContent = data.ending ?? "every evaluation failed";
  byId("counts").textContent = `${data.count} evaluations, of which ${data.failureCount} failed.`
      + (rows.length < data.count ? ` The plots show ${rows.length} of them; the CSV has all.` : "");
  for (const remark of data.remarks ?? []) add(byId("remarks"), "p", remark).className = remark.startsWith("warning") ? "warning" : "note";
  sheet(byId("listing"), data.listing);
  sheet(byId("minima"), data.minima);
  sheet(byId("slopes"), data.slopes).forEach((line, k) => data.shares[k].forEach((share, j) => {
    line.children[j + 1].style.background = share > 0 ? `rgba(213, 94, 0, ${0.45 * share})` : `rgba(0, 114, 178, ${-0.45 * share})`;
  }));
  if (data.slopes) {
    add(byId("slopes"), "p", "From the evaluations already made. In each row, the deeper the colour, the larger the effect over the range explored.").className = "note";
  }
}

function showFront() {
  if (!data.front?.length) return byId("front").remove();
  const members = data.front.map(values => ({values: values.map(Number)}));
  objectives.forEach((x, k) => objectives.slice(k + 1).forEach(y => {
    const chart = plot(byId("front-charts"), x, y, 420, [star(x, y), dots("front", points(members, x, y), INK.front, {pointRadius: 4})]);
    for (const [scale, column] of [[chart.options.scales.x, x], [chart.options.scales.y, y]]) { // Poor designs lie far off.
      const [low, high] = [Math.min(...members.map(column.of)), Math.max(...members.map(column.of))];
      const log = low > 0 && Math.log10(high / low) >= DECADES_FOR_LOG;
      const margin = (high - low) / 10;
      if (margin > 0) Object.assign(scale, axis(column.name, log ? "logarithmic" : "linear"), log ? {min: low / 1.5, max: 1.5 * high} : {min: low - margin, max: high + margin});
      scale.ticks.includeBounds = false;
    }
    chart.update();
  }));
  sheet(byId("front-table"), data.frontSheet);
}

function showFit() {
  if (!data.residuals?.length) return byId("fit").remove();
  sheet(byId("errors"), data.fit);
  draw(canvasIn(byId("residuals"), "Residuals", 280), "scatter", [dots("", data.residuals, INK.feasible, {pointRadius: 3})],
       axis("entry"), axis("residual", "linear", {beginAtZero: true}));
}

function showProgress() {
  objectives.forEach(objective => history(byId("progress"), objective, data.objectives > 1 ? 230 : 320));
  const last = improvements.at(-1);
  const distance = {of: row => Math.abs(objectives[0].of(row) - objectives[0].of(last))};
  const distances = points(improvements, ORDER, distance).filter(p => p.y > 0);
  if (data.objectives > 1 || distances.length === 0) return byId("convergence").remove();
  // The best point is at distance 0, which has no place on this axis, so the line ends at its evaluation.
  distances.push({x: last.place, y: distances.at(-1).y});
  draw(canvasIn(byId("convergence"), "Distance from the best value", 320), "scatter", [steps("", distances, INK.answer)], axisOf(ORDER), axis("distance", "logarithmic"));
}

function showScatter() {
  add(byId("abscissa"), "option", "each variable").value = "";
  for (const column of columns) {
    for (const id of ["ordinate", "abscissa"]) add(byId(id), "option", column.name).value = column.index;
  }
  byId("ordinate").value = objectives[0].index;
  const redraw = () => {
    byId("scatter").querySelectorAll("canvas").forEach(canvas => Chart.getChart(canvas).destroy());
    byId("scatter").replaceChildren();
    const y = columns[byId("ordinate").value];
    const one = columns[byId("abscissa").value];
    for (const x of one ? [one] : variables.filter(column => column.low < column.high).slice(0, MOST_PANELS)) {
      plot(byId("scatter"), x, y, one ? 440 : 260, [star(x, y)]);
    }
  };
  byId("ordinate").onchange = byId("abscissa").onchange = redraw;
  redraw();
}

function showParallel() {
  const axes = columns.filter(column => column.low < column.high).slice(0, MOST_AXES);
  const canvas = byId("parallel");
  if (axes.length < 2) return canvas.closest("section").remove();
  const [height, top, bottom, side, leastGap] = [380, 44, 360, 70, 90];
  const width = Math.max(canvas.parentElement.clientWidth, 2 * side + leastGap * (axes.length - 1));
  Object.assign(canvas, {width: width * devicePixelRatio, height: height * devicePixelRatio});
  Object.assign(canvas.style, {width: `${width}px`, height: `${height}px`, cursor: "crosshair", touchAction: "pan-x"});
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const gap = (width - 2 * side) / (axes.length - 1);
  const level = (column, value) => bottom - (bottom - top) * (column.log
      ? Math.log(value / column.low) / Math.log(column.high / column.low) : (value - column.low) / (column.high - column.low));
  const brushes = new Map();
  const isKept = row => [...brushes].every(([k, [a, b]]) => (level(axes[k], axes[k].of(row)) - a) * (level(axes[k], axes[k].of(row)) - b) <= 0);
  const stroke = (corners, ink, thickness, opacity = 1) => {
    Object.assign(pen, {strokeStyle: ink, lineWidth: thickness, globalAlpha: opacity});
    pen.beginPath();
    corners.forEach(([x, y]) => pen.lineTo(x, y));
    pen.stroke();
  };
  const label = (text, x, y) => {
    Object.assign(pen, {font: "12px system-ui, sans-serif", textAlign: "center", strokeStyle: "#fff", lineWidth: 3, globalAlpha: 1});
    pen.strokeText(text, x, y, gap - 6);
    pen.fillText(text, x, y, gap - 6);
  };
  const redraw = () => {
    pen.clearRect(0, 0, width, height);
    const kept = rows.filter(isKept).length;
    const opacity = Math.min(0.6, Math.max(0.04, 4 / Math.sqrt(kept)));
    const line = row => axes.map((column, k) => [side + k * gap, level(column, column.of(row))]);
    for (const [list, ink] of [[infeasible, INK.infeasible], [failures, INK.failed], [feasible, INK.feasible]]) {
      list.filter(isKept).forEach(row => stroke(line(row), ink, 1, opacity));
    }
    answer.forEach(row => stroke(line(row), INK.answer, 2.5));
    axes.forEach((column, k) => {
      const x = side + k * gap;
      stroke([[x, top], [x, bottom]], "#566070", 1);
      if (brushes.has(k)) stroke(brushes.get(k).map(y => [x, y]), INK.answer, 14, 0.2);
      for (const limit of (column.limits ?? []).filter(value => column.low <= value && value <= column.high)) {
        stroke([[x - 9, level(column, limit)], [x + 9, level(column, limit)]], INK.failed, 3);
      }
      label(column.name + (column.log ? " (log)" : ""), x, 16);
      if (column.categories) {
        column.categories.forEach((name, value) => value >= column.low && value <= column.high && label(name, x, level(column, value) + 4));
      } else {
        label(short(Number(column.high.toPrecision(4))), x, top - 6);
        label(short(Number(column.low.toPrecision(4))), x, bottom + 15);
      }
    });
    byId("kept").textContent = brushes.size ? `${kept} of ${rows.length} designs are kept.` : "";
  };
  canvas.onpointerdown = down => {
    const k = Math.max(0, Math.min(axes.length - 1, Math.round((down.offsetX - side) / gap)));
    const from = down.offsetY;
    brushes.delete(k);
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = move => {
      if (Math.abs(move.offsetY - from) > 2) brushes.set(k, [from, move.offsetY]);
      redraw();
    };
  };
  canvas.onlostpointercapture = () => {
    canvas.onpointermove = null;
    redraw();
  };
  redraw();
}

function showFailures() {
  if (failures.length === 0) return byId("failures").remove();
  const listed = variables.slice(0, MOST_PANELS);
  sortableTable(byId("failure-table"), ["evaluation", ...listed.map(column => column.name), "reason"],
                failures.map(row => [row.place, ...listed.map(column => column.categories?.[column.of(row)] ?? column.of(row)), row.failure]));
}

byId("histories").addEventListener("toggle", () => {
  columns.filter(column => column.kind !== "output").forEach(column => history(byId("history"), column, 230));
}, {once: true});
[showSummary, showFront, showFit, showProgress, showScatter, showParallel, showFailures].forEach(show => show());
