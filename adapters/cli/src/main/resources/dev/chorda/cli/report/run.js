// The report's sections, in the order of the page.
const RELOAD_SECONDS = 10;
const HOURS_FOLLOWED = 48;
const LONGEST_PAUSE = 10;
const CLOCK_TICK = 0.003;
const improved = new Set(data.improvements);
const improvements = rows.filter(row => improved.has(row.place));

function plotHistory(parent, column, height) {
  const best = data.objectives > 1 ? [] : points(improvements, ORDER, column);
  const line = [...best, ...best.slice(-1).map(point => ({x: data.count, y: point.y}))];
  plot(parent, ORDER, column, height, () => [steps(best.length ? "best so far" : "", line, INK.answer, {pointStyle: "line"})]);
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
  byId("summary").textContent = data.summary;
  byId("ending").textContent = data.ending ? `How the run ended: ${data.ending}.` : "";
  byId("counts").textContent = `${data.count} evaluations, of which ${data.failureCount} failed.`
      + (rows.length < data.count ? ` This page has ${rows.length} of them; the CSV has all.` : "");
  for (const remark of data.remarks ?? []) add(byId("remarks"), "p", remark).className = remark.startsWith("warning") ? "warning" : "note";
  sheet(byId("listing"), data.listing);
  sheet(byId("scatter-sheet"), data.scatter);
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
  const members = data.front.map(designOf);
  objectives.forEach((x, k) => objectives.slice(k + 1).forEach(y => {
    const chart = plot(byId("front-charts"), x, y, 420, () => [star(x, y), dots("front", points(members.filter(isKept), x, y), INK.front, {pointRadius: 4})]);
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

function showOverlays() {
  if (!data.overlays?.length) return byId("overlays").remove();
  for (const overlay of data.overlays) {
    const along = values => values.map((y, k) => ({x: overlay.at[k], y})).sort((a, b) => a.x - b.x);
    draw(canvasIn(byId("overlay-charts"), `${overlay.measurement}, measured and simulated`, 320), "scatter", [
      dots("measured", along(overlay.measured), INK.feasible, {pointRadius: 3}),
      steps("simulated", along(overlay.simulated), INK.answer, {stepped: false})], axis(overlay.abscissa), axis(overlay.measurement));
  }
}

function showFit() {
  if (!data.residuals?.length) return byId("fit").remove();
  sheet(byId("errors"), data.fit);
  draw(canvasIn(byId("residuals"), "Residuals", 280), "scatter", [dots("", data.residuals, INK.feasible, {pointRadius: 3})],
       axis("entry"), axis("residual", "linear", {beginAtZero: true}));
}

function showProgress() {
  objectives.forEach(objective => plotHistory(byId("progress"), objective, data.objectives > 1 ? 230 : 320));
  const last = improvements.at(-1);
  const distance = {of: row => Math.abs(objectives[0].of(row) - objectives[0].of(last))};
  const distances = points(improvements, ORDER, distance).filter(p => p.y > 0);
  if (data.objectives > 1 || distances.length === 0) return byId("convergence").remove();
  // The best point is at distance 0, which has no place on this axis, so the line ends at its evaluation.
  distances.push({x: last.place, y: distances.at(-1).y});
  draw(canvasIn(byId("convergence"), "Distance from the best value", 320), "scatter", [steps("", distances, INK.answer)], axisOf(ORDER), axis("distance", "logarithmic"));
}

// The journal does not say which worker had a design, so each goes into the first lane that is free.
function showWorkers() {
  const timed = rows.filter(row => row.times.length).sort((a, b) => a.times[0] - b.times[0]);
  if (timed.length === 0) return byId("workers").remove();
  const isWhole = rows.length === data.count;
  const ends = [];
  const bars = new Map();
  let paused = timed[0].times[0];
  for (const row of timed) {
    // While no worker had a design, the study was stopped.
    if (isWhole && ends.length) paused += Math.max(0, row.times[0] - paused - Math.max(...ends) - LONGEST_PAUSE);
    const from = row.times[0] - paused;
    const free = ends.findIndex(end => end <= from + CLOCK_TICK);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = from + row.times[1];
    bars.set(row, {from, to: ends[lane], lane: lane + 1});
  }
  const span = Math.max(...ends);
  const [unit, seconds] = span > 7200 ? ["hours", 3600] : span > 120 ? ["minutes", 60] : ["seconds", 1];
  const share = timed.reduce((sum, row) => sum + row.times[1], 0) / span / ends.length;
  byId("busy").textContent = isWhole && span > 0 ? `The ${ends.length} workers were busy for ${Math.round(100 * share)}% of the time.` : "";
  const time = {name: unit, of: row => bars.get(row)?.to / seconds};
  const lane = {name: "worker", of: row => bars.get(row)?.lane};
  const lines = kind => timed.filter(row => row.kind === kind && isKept(row))
      .flatMap(row => [{x: bars.get(row).from / seconds, y: lane.of(row)}, {x: time.of(row), y: lane.of(row)}, {x: NaN, y: NaN}]);
  const chart = plot(byId("workers"), time, lane, Math.min(480, 120 + 18 * ends.length), () =>
      ["feasible", "infeasible", "failed"].map(kind => steps("", lines(kind), INK[kind] + "70", {borderWidth: 6, stepped: false})));
  Object.assign(chart.options.scales.x, {min: 0, max: span / seconds, ticks: {includeBounds: false}});
  Object.assign(chart.options.scales.y, {min: 0.5, max: ends.length + 0.5, ticks: {precision: 0, includeBounds: false}});
  chart.update();
}

function showScatter() {
  add(byId("abscissa"), "option", "each variable").value = "";
  let charts = [];
  const redraw = () => {
    charts.forEach(chart => chart.remove());
    byId("scatter").replaceChildren();
    const y = columns[choices.ordinate] ?? objectives[0];
    const one = columns[choices.abscissa];
    const varied = variables.filter(column => column.low < column.high).slice(0, MOST_PANELS);
    charts = (one ? [one] : varied).map(x => plot(byId("scatter"), x, y, one ? 440 : 260, () => [star(x, y)]));
  };
  for (const id of ["ordinate", "abscissa"]) {
    columns.forEach(column => { add(byId(id), "option", column.name).value = column.index; });
    byId(id).value = choices[id];
    byId(id).onchange = () => {
      choices[id] = byId(id).value;
      remember();
      redraw();
    };
  }
  redraw();
}

function showHistories() {
  byId("histories").addEventListener("toggle", () => {
    columns.filter(column => column.kind !== "output").forEach(column => plotHistory(byId("history"), column, 230));
  }, {once: true});
}

function showFailures() {
  const failures = rows.filter(row => row.kind === "failed");
  if (failures.length === 0) return byId("failures").remove();
  const listed = variables.slice(0, MOST_PANELS);
  sortableTable(byId("failure-table"), ["evaluation", "reason", ...listed.map(column => column.name)],
                failures.map(row => [row.place, row.failure, ...listed.map(column => column.categories?.[column.of(row)] ?? column.of(row))]));
}

function keepOpen() {
  for (const details of document.querySelectorAll("details")) {
    details.open = choices.open.includes(details.id);
    details.addEventListener("toggle", () => {
      choices.open = [...document.querySelectorAll("details[open]")].map(open => open.id);
      remember();
    });
  }
}

// A page on a disk cannot ask whether it has changed, so it reloads, but never while the reader is at work on it.
function follow() {
  if (!data.followedSince || Date.now() - data.followedSince > HOURS_FOLLOWED * 3600e3) return;
  byId("counts").textContent += " This page reloads itself while the study runs.";
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(() => location.reload(), 1000 * RELOAD_SECONDS);
  };
  ["pointermove", "pointerdown", "keydown", "wheel"].forEach(event => addEventListener(event, wait, {passive: true}));
  wait();
}

[showSummary, showFilters, showDesigns, showMarked, showParallel].forEach(show => show());
followers.selection.forEach(follower => follower());
[showFront, showOverlays, showFit, showInfluences, showProgress, showWorkers, showScatter, showHistories, showFailures, keepOpen, follow].forEach(show => show());
