// Scatter plots of the designs, which follow the selection and the mark.
const MOST_PANELS = 12;

// A failed design has no outputs, so it is drawn along the edge, on a hidden axis from 0 to 1.
const EDGE = 0.98;
const HIDDEN_AXIS = {type: "linear", display: false, min: 0, max: 1};

function axisOf(column) {
  if (column === ORDER) return axis(column.name, "linear", {min: 0, max: data.count});
  if (!column.categories) return axis(column.name, column.log ? "logarithmic" : "linear", {grace: "5%"});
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
const titleOf = row => (row.place ? `evaluation ${row.place}` : "a design") + (answer.includes(row) ? `, the ${data.title}` : `, ${row.kind}`);

function describe(row, listed) {
  const lines = distinct(listed).filter(column => column !== ORDER && Number.isFinite(column.of(row)))
      .map(column => `${column.name} = ${shown(column, column.of(row))}`);
  return row.failure ? [...lines, row.failure.slice(0, 80)] : lines;
}

function failedDots(list, x, y) {
  const [across, up] = [x, y].map(column => list.some(row => Number.isFinite(column.of(row))) ? column : null);
  const placed = across || up ? points(list, across ?? {of: () => EDGE}, up ?? {of: () => EDGE}) : [];
  return dots("failed", placed, INK.failed,
              {pointStyle: "crossRot", pointRadius: 4, borderWidth: 1.5, xAxisID: across ? "x" : "right", yAxisID: up ? "y" : "top"});
}

// The designs that the selection drops stay as a faint ground, so that the axes hold still.
function seriesOf(x, y) {
  const kept = kind => rows.filter(row => row.kind === kind && isKept(row));
  const dropped = points(rows.filter(row => !isKept(row)), x, y).map(point => ({x: point.x, y: point.y}));
  const limits = (y.limits ?? []).map((limit, k) =>
      steps(k ? "" : "limit", [{x: x.low, y: limit}, {x: x.high, y: limit}], colour(7), {borderDash: [6, 3], pointStyle: "line"}));
  return [...limits,
    dots("feasible", points(kept("feasible"), x, y), INK.feasible + "b0"),
    dots("infeasible", points(kept("infeasible"), x, y), INK.infeasible + "b0"),
    failedDots(kept("failed"), x, y),
    dots("", dropped, INK.dropped + "30")];
}

const placesIn = chart => chart.data.datasets.flatMap((series, k) =>
    series.data.map((point, i) => ({row: point.row, dot: chart.getDatasetMeta(k).data[i]})).filter(place => place.row));

// Draws the designs by their kind, below any further series, and returns the chart.
function plot(parent, x, y, height, above = () => []) {
  const canvas = canvasIn(parent, `${y.name} against ${x.name}. The left and right arrows go through the designs.`, height);
  const chart = draw(canvas, "scatter", [], axisOf(x), axisOf(y), {
    legend: {onClick: null, labels: {usePointStyle: true, boxWidth: 6, boxHeight: 6, filter: item => item.text !== ""}},
    tooltip: {displayColors: false, filter: (item, k) => k === 0 && item.raw.row !== undefined, callbacks: {
      title: items => items.length ? titleOf(items[0].raw.row) : "",
      label: item => describe(item.raw.row, [y, x, ...objectives, ...variables.slice(0, MOST_PANELS)])}}});
  chart.options.scales.top = {...HIDDEN_AXIS, axis: "y"};
  chart.options.scales.right = {...HIDDEN_AXIS, axis: "x"};
  chart.options.onHover = (event, [near]) => mark((near && chart.data.datasets[near.datasetIndex].data[near.index].row) ?? null);
  canvas.addEventListener("mouseleave", () => mark(null));
  markByKeys(canvas, () => distinct(placesIn(chart).sort((a, b) => a.dot.x - b.dot.x).map(place => place.row)));

  const [ring, box] = ["ring", "box"].map(className => Object.assign(add(canvas.parentElement, "div"), {className, hidden: true}));
  const showMark = () => {
    const dot = marked && placesIn(chart).find(place => place.row === marked)?.dot;
    ring.hidden = !dot || !chart.isPointInArea(dot);
    if (dot) Object.assign(ring.style, {left: `${dot.x}px`, top: `${dot.y}px`});
  };
  const refill = () => {
    chart.data.datasets = [...above(), ...seriesOf(x, y)];
    chart.update();
    showMark();
  };
  onDrag(canvas, (from, to) => {
    box.hidden = false;
    Object.assign(box.style, {left: `${Math.min(from.x, to.x)}px`, top: `${Math.min(from.y, to.y)}px`,
                              width: `${Math.abs(to.x - from.x)}px`, height: `${Math.abs(to.y - from.y)}px`});
  }, (from, to) => {
    box.hidden = true;
    if (!to) return;
    setDraggedRange(x, chart.scales.x.getValueForPixel(from.x), chart.scales.x.getValueForPixel(to.x));
    setDraggedRange(y, chart.scales.y.getValueForPixel(from.y), chart.scales.y.getValueForPixel(to.y));
    selectionChanged();
  });
  followers.selection.add(refill);
  followers.mark.add(showMark);
  chart.remove = () => {
    followers.selection.delete(refill);
    followers.mark.delete(showMark);
    chart.destroy();
  };
  refill();
  return chart;
}
