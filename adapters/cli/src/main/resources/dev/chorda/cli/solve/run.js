const rows = data.rows;
const last = rows.at(-1).x;
const improvements = rows.filter(row => row.improves);
const failures = rows.filter(row => row.failure !== "");
const evaluations = () => axis("evaluation", "linear", {min: 0, max: last});
const points = (list, value) => list.map(row => ({x: row.x, y: Number(value(row))})).filter(p => Number.isFinite(p.y));
const dots = (label, list, ink, more) => steps(list.length ? label : "", list, ink, {showLine: false, pointRadius: 2, borderWidth: 0, ...more});

function series(value) {
  const best = points(improvements, value);
  return [
    steps("best so far", [...best, ...best.slice(-1).map(point => ({x: last, y: point.y}))], colour(6)),
    dots("feasible", points(rows.filter(row => row.feasible), value), colour(0)),
    dots("infeasible", points(rows.filter(row => !row.feasible && row.failure === ""), value), colour(4)),
    dots("failed", points(failures, value), colour(1), {pointStyle: "crossRot", pointRadius: 4, borderWidth: 1.5})];
}

function panels(id, items, value, showLimits) {
  if (items.length === 0) add(byId(id), "p", "None.");
  items.forEach((item, k) => {
    const frame = add(byId(id), "div");
    frame.className = "chart";
    frame.style.height = "230px";
    const limits = [item.lower, item.upper].map(Number).filter(limit => showLimits && Number.isFinite(limit));
    const lines = limits.map((y, i) => steps(i ? "" : "limit", [{x: 0, y}, {x: last, y}], colour(7), {borderDash: [6, 3]}));
    draw(add(frame, "canvas"), "scatter", [...series(row => value(row)[k]), ...lines], evaluations(),
         axis(item.name, item.log ? "logarithmic" : "linear"));
  });
}

byId("summary").textContent = data.summary;
draw(byId("objective"), "scatter", series(row => row.objective), evaluations(), axis("objective"));
const distances = points(improvements, row => Math.abs(row.objective - improvements.at(-1).objective)).filter(p => p.y > 0);
// The best point is at distance 0, which has no place on this axis, so the line ends at its evaluation.
if (distances.length > 0) distances.push({x: improvements.at(-1).x, y: distances.at(-1).y});
draw(byId("convergence"), "scatter", [steps("", distances, colour(6))], evaluations(), axis("distance", "logarithmic"));
panels("variables", data.variables, row => row.point, false);
panels("constraints", data.constraints, row => row.constraints, true);
if (failures.length === 0) byId("failures").replaceWith("None.");
else sortableTable(byId("failures"), ["evaluation", ...data.variables.map(variable => variable.name), "reason"],
                   failures.map(row => [row.x, ...row.point, row.failure]));
