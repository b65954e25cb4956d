// Parallel coordinates: each design is a line across one axis for each column.
const MOST_AXES = 30;

function showParallel() {
  const axes = columns.filter(column => column.low < column.high).slice(0, MOST_AXES);
  const [canvas, overlay] = [byId("parallel"), byId("parallel-mark")];
  if (axes.length < 2) return canvas.closest("section").remove();
  const [height, top, bottom, side, leastGap, reach] = [380, 44, 360, 70, 90, 6];
  const width = Math.max(canvas.parentElement.clientWidth, 2 * side + leastGap * (axes.length - 1));
  const gap = (width - 2 * side) / (axes.length - 1);
  const [pen, markPen] = [canvas, overlay].map(layer => {
    Object.assign(layer, {width: width * devicePixelRatio, height: height * devicePixelRatio});
    Object.assign(layer.style, {width: `${width}px`, height: `${height}px`});
    layer.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
    return layer.getContext("2d");
  });

  const level = (column, value) => bottom - (bottom - top) * (column.log
      ? Math.log(value / column.low) / Math.log(column.high / column.low) : (value - column.low) / (column.high - column.low));
  const valueAt = (column, y) => {
    const share = (bottom - y) / (bottom - top);
    return column.log ? column.low * (column.high / column.low) ** share : column.low + share * (column.high - column.low);
  };
  const lineOf = row => axes.map((column, k) => [side + k * gap, level(column, column.of(row))]);
  const axisAt = x => Math.max(0, Math.min(axes.length - 1, Math.round((x - side) / gap)));
  const stroke = (on, corners, ink, thickness, opacity = 1) => {
    Object.assign(on, {strokeStyle: ink, lineWidth: thickness, globalAlpha: opacity});
    on.beginPath();
    corners.forEach(([x, y]) => on.lineTo(x, y));
    on.stroke();
  };
  const label = (text, x, y) => {
    Object.assign(pen, {font: "12px system-ui, sans-serif", textAlign: "center", strokeStyle: PAPER, fillStyle: INK.answer, lineWidth: 3, globalAlpha: 1});
    pen.strokeText(text, x, y, gap - 6);
    pen.fillText(text, x, y, gap - 6);
  };

  const drawAxis = (column, k) => {
    const x = side + k * gap;
    stroke(pen, [[x, top], [x, bottom]], INK.dropped, 1);
    const range = choices.ranges[column.index];
    if (range) {
      const ends = [range[0] ?? column.low, range[1] ?? column.high].map(end => Math.max(column.low, Math.min(column.high, end)));
      stroke(pen, ends.map((end, k) => [x, level(column, end) + (k ? -2 : 2)]), INK.answer, 14, 0.2);
    }
    for (const limit of (column.limits ?? []).filter(value => column.low <= value && value <= column.high)) {
      stroke(pen, [[x - 9, level(column, limit)], [x + 9, level(column, limit)]], INK.failed, 3);
    }
    label(column.name + (column.log ? " (log)" : ""), x, 16);
    if (column.categories) {
      column.categories.forEach((name, value) => value >= column.low && value <= column.high && label(name, x, level(column, value) + 4));
    } else {
      label(short(Number(column.high.toPrecision(4))), x, top - 6);
      label(short(Number(column.low.toPrecision(4))), x, bottom + 15);
    }
  };
  let kept = [];
  const redraw = () => {
    pen.clearRect(0, 0, width, height);
    kept = rows.filter(isKept);
    const opacity = Math.min(0.6, Math.max(0.04, 4 / Math.sqrt(kept.length)));
    for (const kind of ["infeasible", "failed", "feasible"]) {
      kept.filter(row => row.kind === kind).forEach(row => stroke(pen, lineOf(row), INK[kind], 1, opacity));
    }
    answer.forEach(row => stroke(pen, lineOf(row), INK.answer, 2.5));
    axes.forEach(drawAxis);
  };
  const showMark = () => {
    markPen.clearRect(0, 0, width, height);
    if (marked) stroke(markPen, lineOf(marked), colour(3), 4);
  };

  canvas.addEventListener("mousemove", ({offsetX: x, offsetY: y, buttons}) => {
    if (buttons) return;
    const left = Math.max(0, Math.min(axes.length - 2, Math.floor((x - side) / gap)));
    const share = Math.max(0, Math.min(1, (x - side) / gap - left));
    const distance = row => Math.abs(y - (1 - share) * level(axes[left], axes[left].of(row)) - share * level(axes[left + 1], axes[left + 1].of(row)));
    mark(kept.reduce((nearest, row) => distance(row) < (nearest ? distance(nearest) : reach) ? row : nearest, null));
  });
  canvas.addEventListener("mouseleave", () => mark(null));
  markByKeys(canvas, () => kept);
  onDrag(canvas, (from, to) => {
    const column = axes[axisAt(from.x)];
    setDraggedRange(column, valueAt(column, from.y), valueAt(column, to.y));
    redraw();
  }, (from, to) => {
    if (!to) setRange(axes[axisAt(from.x)], null, null);
    selectionChanged();
  });
  followers.selection.add(redraw);
  followers.mark.add(showMark);
  redraw();
}
