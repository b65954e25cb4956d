// What each variable explains over the whole box, and its main effects.
const NOTABLE_INTERACTION = 0.03;
const percent = share => `${Math.round(100 * share)}%`;

function showInfluences() {
  const found = data.influences;
  const others = columns.filter(column => column.kind !== "variable" && !found.some(one => one.column === column.index));
  const cure = "It needs two bounds on each of at most 30 variables, and evaluations across the whole box, such as the command chorda sample makes.";
  if (found.length === 0) {
    ["influence-note", "effects"].forEach(id => byId(id).remove());
    byId("unsupported").textContent = `No model of these evaluations predicts them well enough to say. ${cure}`;
    return;
  }
  byId("unsupported").textContent = others.length ? `There is no model that is good enough for ${others.map(column => column.name).join(", ")}.` : "";
  const cell = effect => percent(effect.share) + (effect.total > effect.share + NOTABLE_INTERACTION ? ` (${percent(effect.total)})` : "");
  sheet(byId("influence-table"), {
    headings: ["", ...found[0].effects.map(effect => columns[effect.column].name), "predicted"],
    rows: found.map(one => [columns[one.column].name, ...one.effects.map(cell), percent(one.explained)]),
  }).forEach((line, k) => found[k].effects.forEach((effect, j) => {
    line.children[j + 1].style.background = `rgba(0, 158, 115, ${0.5 * effect.total})`;
  }));
  const menu = byId("affected");
  found.forEach(one => { add(menu, "option", columns[one.column].name).value = one.column; });
  const chosen = () => found.find(one => String(one.column) === choices.affected) ?? found[0];
  menu.value = chosen().column;
  menu.onchange = () => {
    choices.affected = menu.value;
    remember();
    showEffects(chosen());
  };
  showEffects(chosen());
}

// The panels share one vertical scale, so that a variable that hardly matters looks flat.
function showEffects(influence) {
  const parent = byId("effect-charts");
  parent.querySelectorAll("canvas").forEach(canvas => Chart.getChart(canvas).destroy());
  parent.replaceChildren();
  const along = (effect, errors) => effect.at.map((x, k) => ({x, y: effect.mean[k] + errors * effect.error[k]}));
  const heights = influence.effects.flatMap(effect => [...along(effect, -2), ...along(effect, 2)]).map(point => point.y);
  const name = columns[influence.column].name;
  for (const effect of influence.effects.toSorted((a, b) => b.total - a.total).slice(0, MOST_PANELS)) {
    const column = columns[effect.column];
    const isCategory = column.categories?.length > 0;
    const band = INK.feasible + "40";
    const bars = along(effect, -2).flatMap((low, k) => [low, along(effect, 2)[k], {x: NaN, y: NaN}]);
    const datasets = isCategory
      ? [dots("", along(effect, 0), INK.feasible, {pointRadius: 4}), steps("", bars, band, {stepped: false, borderWidth: 8})]
      : [steps("", along(effect, 0), INK.feasible, {stepped: false}), steps("", along(effect, 2), band, {stepped: false, borderWidth: 0, fill: "+1"}),
         steps("", along(effect, -2), band, {stepped: false, borderWidth: 0})];
    const x = isCategory ? axisOf(column) : axis(column.name, column.log ? "logarithmic" : "linear", {min: effect.at[0], max: effect.at.at(-1)});
    draw(canvasIn(parent, `The main effect of ${column.name} on ${name}`, 220), "scatter", datasets, x,
         axis(name, "linear", {suggestedMin: Math.min(...heights), suggestedMax: Math.max(...heights)}));
  }
}
