const FEASIBLE = 1e-6;
const SMALLEST_GAP = 1e-16;
const runs = data.runs;
const solvers = distinct(runs.map(run => run.solver));
const ink = solver => colour(solvers.indexOf(solver));
const dash = solver => ({borderDash: solver.startsWith("hipparchus-") ? [6, 3] : []});

function groups(list, key) {
  const map = new Map();
  for (const item of list) {
    if (!map.has(key(item))) map.set(key(item), []);
    map.get(key(item)).push(item);
  }
  return [...map.values()];
}

// Gives each run its steps as gaps, also on problems without a known optimum.
for (const sameProblem of groups(runs, run => run.id)) {
  for (const run of sameProblem) {
    for (const field of ["f", "gap", "violation"]) run[field] = Number(run[field]);
    run.steps = run.history.split(" ").filter(Boolean).map(step => step.split(":").map(Number));
  }
  const known = sameProblem.some(run => !Number.isNaN(run.gap));
  const lowest = known ? 0 : sameProblem.reduce((low, run) => Math.min(low, run.steps.at(-1)?.[1] ?? low), Infinity);
  for (const run of sameProblem) {
    run.steps = run.steps.map(([x, value]) => ({x, y: Math.max(SMALLEST_GAP, value - lowest)}));
    const gap = known ? run.gap : run.f - lowest;
    run.finalGap = run.violation <= FEASIBLE && !Number.isNaN(gap) ? Math.max(SMALLEST_GAP, gap) : Infinity;
    const onTarget = gap => gap <= 1e-6 * Math.max(1, Math.abs(lowest));
    const first = known || !onTarget(run.finalGap) ? run.toTarget : run.steps.find(step => onTarget(step.y))?.x;
    run.cost = first || Infinity;
  }
}

const chosenRuns = () => runs.filter(run => run.noise === Number(byId("noise").value));
const instances = () => groups(chosenRuns(), run => `${run.seed} ${run.id}`);

// Until the stop, a run that got there costs all of its evaluations.
const counted = (run, toTarget) => byId("count").value === "until the stop" && Number.isFinite(toTarget) ? run.evaluations : toTarget;

function profile(canvas, title, measure) {
  const tolerance = Number(byId("tolerance").value);
  const costs = new Map(solvers.map(solver => [solver, []]));
  const all = instances();
  for (const instance of all) {
    // From an infeasible start, the worst first feasible point stands for f0.
    const firstGap = Math.max(...instance.map(run => run.steps[0]?.y ?? 0));
    const reached = instance.map(run => counted(run, run.steps.find(step => step.y <= tolerance * firstGap)?.x ?? Infinity));
    instance.forEach((run, k) => costs.get(run.solver).push(measure(reached[k], Math.min(...reached), run)));
  }
  const finite = [...costs.values()].flat().filter(Number.isFinite);
  const right = 1.2 * finite.reduce((a, b) => Math.max(a, b), 2);
  const curves = solvers.map(solver => {
    const sorted = costs.get(solver).filter(Number.isFinite).sort((a, b) => a - b);
    const points = sorted.map((x, k) => ({x: Math.max(1, x), y: (k + 1) / all.length}));
    return steps(solver, [{x: 1, y: 0}, ...points, {x: right, y: sorted.length / all.length}], ink(solver), dash(solver));
  });
  draw(byId(canvas), "scatter", curves, axis(title, "logarithmic", {min: 1, max: right}), axis("share of runs", "linear", {min: 0, max: 1}));
}

function logRatios(canvas, title, measure) {
  const [first, second] = [byId("first").value, byId("second").value];
  const ratios = instances().flatMap(instance => {
    const [a, b] = [first, second].map(solver => instance.find(run => run.solver === solver));
    return a && b ? [{id: a.id, y: Math.log2(measure(a) / measure(b)) || 0}] : [];
  });
  const height = Math.ceil(ratios.reduce((most, bar) => Number.isFinite(bar.y) ? Math.max(most, Math.abs(bar.y)) : most, 0) + 1);
  const bars = ratios.map(bar => ({id: bar.id, y: Math.max(-height, Math.min(height, bar.y))}))
      .sort((a, b) => a.y - b.y).map((bar, k) => ({...bar, x: k + 1}));
  const side = (solver, test) => ({label: `${solver} is better`, data: bars.filter(bar => test(bar.y)),
      backgroundColor: ink(solver), grouped: false, barPercentage: 1, categoryPercentage: 0.9, maxBarThickness: 40});
  const chart = draw(byId(canvas), "bar", [side(first, y => y <= 0), side(second, y => y > 0)],
      axis("runs", "linear", {min: 0, max: bars.length + 1, offset: false, grid: {display: false}}), axis(title, "linear", {min: -height, max: height}));
  chart.options.plugins.tooltip.callbacks.title = items => items[0].raw.id;
}

function convergence() {
  const shown = chosenRuns().filter(run => run.id === byId("problem").value && run.seed === Number(byId("seed").value));
  const curves = shown.flatMap(run => [
    steps(run.solver, [...run.steps, ...run.steps.slice(-1).map(last => ({x: run.evaluations, y: last.y}))], ink(run.solver), dash(run.solver)),
    steps("", Number.isFinite(run.finalGap) ? [{x: run.evaluations, y: run.finalGap}] : [], ink(run.solver), {pointRadius: 4})]);
  draw(byId("convergence"), "scatter", curves, axis("evaluations", "logarithmic"), axis("f − f*", "logarithmic"));
}

function redraw() {
  profile("data-profile", "evaluations / (n + 1)", (cost, best, run) => cost / (run.n + 1));
  profile("performance-profile", "evaluations / fewest of any solver", (cost, best) => cost / best);
  logRatios("cost-ratios", "log₂ ratio of evaluations", run => counted(run, run.cost));
  logRatios("gap-ratios", "log₂ ratio of gaps", run => Math.max(1e-8, run.finalGap));
  convergence();
  sortableTable(byId("runs"),
      ["problem", "n", "m", "solver", "seed", "f", "gap", "violation", "to stop", "to target", "seconds", "termination"],
      chosenRuns().map(run => [run.id, run.n, run.m, run.solver, run.seed, run.f, run.gap, run.violation, run.evaluations,
                               run.toTarget || NaN, Number(run.seconds.toPrecision(2)), run.termination]));
}

function offer(id, values, action, chosen = values[0]) {
  for (const value of values) add(byId(id), "option", String(value)).value = value;
  byId(id).value = chosen;
  byId(id).onchange = action;
}

byId("summary").textContent = data.summary;
offer("noise", distinct(runs.map(run => run.noise)), redraw);
offer("tolerance", ["1e-1", "1e-3", "1e-5", "1e-7"], redraw, "1e-7");
offer("count", ["to the target", "until the stop"], redraw);
offer("first", solvers, redraw);
offer("second", solvers, redraw, solvers.slice(1).find(solver => solver.startsWith("hipparchus-")) ?? solvers.at(-1));
offer("problem", distinct(runs.map(run => run.id)), convergence);
offer("seed", distinct(runs.map(run => run.seed)), convergence);
redraw();
