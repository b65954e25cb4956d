package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.InteriorPoint;
import dev.chorda.internal.surrogate.Axis;
import dev.chorda.internal.surrogate.separable.Coupling;
import dev.chorda.internal.surrogate.separable.Layout;
import dev.chorda.internal.surrogate.separable.Observation;
import dev.chorda.internal.surrogate.separable.Powers;
import dev.chorda.internal.surrogate.separable.SeparableModel;
import dev.chorda.internal.surrogate.separable.SeparableModels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The program on separable models, for steps up to some length. Its functions are the sides of the limits that such a
 * step may reach, and the parts of the goal, each in units of its steepness. The solver sees the parts under a lid,
 * which is its last variable, and at first only the nearest sides. Others join when a solution breaks them.
 */
final class SeparableProblem {
    /** The price of an excess, in units of the steepness: far above most multipliers. */
    static final double INSISTENCE = 30;

    /** A slope may grow by this factor along a step. */
    private static final double UNDERSTATEMENT = 3;

    /** For each variable: the sides that a solver begins with. No more than one can bind at a vertex. */
    private static final int FIRST_SIDES = 2;

    private static final int MAX_PASSES = 5;

    /** The condition sign · (model - limit) / steepness ≤ 0. For a part of the goal the limit is the centre's goal. */
    record Side(int function, int sign, SeparableModel model, double limit, double steepness) {
        double excess(Powers at) {
            return sign * (model.value(at) - limit) / steepness;
        }
    }

    /** How far inside the limits a step aims: by a distance along the axes, and by some deviations of their noise. */
    record Margins(double distance, double deviations) {
        /** The solver's own tolerance must not carry a step past a limit. */
        static final Margins LEAST = new Margins(1e-9, 0);
    }

    /**
     * A solution.
     *
     * @param changes along the axes, from the centre
     * @param weights the derivative of the Lagrangian by each function
     */
    record Step(double[] changes, double[] weights) {}

    final SeparableModels models;
    final List<Side> sides = new ArrayList<>();

    /** The goal's sides come first, and there are this many. */
    final int goalSides;

    final double[] steepness;
    final double goalSteepness;
    final Layout layout;
    private final Observation centre;
    private final double[] offsets;

    /**
     * Selects the sides.
     *
     * @param reach the longest change along an axis that will be asked for
     *
     */
    SeparableProblem(Layout layout, SeparableModels models, double reach, Margins margins) {
        this.layout = layout;
        this.models = models;
        centre = models.centre();
        offsets = Vectors.plus(centre.place(), -1, models.sweep().anchor().place());
        steepness = Vectors.of(layout.count(), models::steepness);
        double[] values = centre.values();
        double steepest = Vectors.maxNorm(Arrays.copyOf(steepness, layout.goalCount()));
        goalSteepness = steepest > 0 ? steepest : 1;
        for (int j = 0; j < values.length; j++) {
            double change = UNDERSTATEMENT * reach * steepness[j];
            if (layout.isGoal(j)) {
                if (values[j] + change >= layout.goal(values) - reach * steepest) {
                    sides.add(new Side(j, 1, models.of(j), layout.goal(values), goalSteepness));
                }
                continue;
            }
            double margin = Math.min(
                    margins.distance() * steepness[j]
                            + margins.deviations() * models.sweep().levels()[j],
                    (layout.limit(j, 1) - layout.limit(j, -1)) / 2);
            for (int sign = -1; sign <= 1; sign += 2) {
                double aim = layout.limit(j, sign) - sign * margin;
                if (sign * (aim - values[j]) < change + models.sweep().levels()[j] * Tuning.HIDDEN
                        && steepness[j] > 0
                        && Double.isFinite(models.of(j).gauged(aim))) {
                    sides.add(new Side(j, sign, models.of(j), models.of(j).gauged(aim), steepness[j]));
                }
            }
        }
        goalSides = (int)
                sides.stream().filter(side -> layout.isGoal(side.function())).count();
        Powers here = models.powers(centre.place());
        IdentityHashMap<Side, Double> nearness = new IdentityHashMap<>();
        sides.forEach(side ->
                nearness.put(side, layout.isGoal(side.function()) ? Double.POSITIVE_INFINITY : side.excess(here)));
        sides.sort(Comparator.comparing(nearness::get, Comparator.reverseOrder()));
    }

    Powers powersAfter(double[] changes) {
        return models.powers(Vectors.plus(centre.place(), 1, changes));
    }

    /** Returns what the models expect of every function after a step. Those that cannot matter stay as they are. */
    double[] valuesAfter(double[] changes) {
        Powers at = powersAfter(changes);
        double coupled = models.coupling().value(Vectors.plus(offsets, 1, changes))
                - models.coupling().value(offsets);
        double[] values = centre.values().clone();
        for (Side side : sides) {
            values[side.function()] =
                    side.model().restored(side.model().value(at)) + (layout.isGoal(side.function()) ? coupled : 0);
        }
        return values;
    }

    /** Returns the largest excess over a limit that the models expect after a step, as a distance. */
    double shortfallAfter(double[] changes) {
        Powers at = powersAfter(changes);
        return sides.stream()
                .skip(goalSides)
                .mapToDouble(side -> side.excess(at))
                .max()
                .orElse(0);
    }

    /** Minimizes within a radius of the centre, among the values that the variables can take. */
    Step within(double radius) {
        IntFunction<double[]> end = sign -> Vectors.of(offsets.length, i -> {
            Axis axis = layout.axes().get(i);
            double x = centre.x()[i];
            double furthest = axis.isStepped()
                    ? axis.furthest(x, sign, radius, Tuning.STRIDE * radius)
                    : axis.moved(x, sign * radius);
            return models.sweep().lengths()[i] == 0 ? 0 : axis.distance(x, furthest);
        });
        return new LatticeRounding(this, end.apply(-1), end.apply(1)).step();
    }

    /** Minimizes over a box of changes, as if all variables were continuous. */
    Step solve(double[] lower, double[] upper) {
        int first = Math.min(sides.size(), FIRST_SIDES * lower.length + goalSides);
        List<Side> posed = new ArrayList<>(sides.subList(0, first));
        List<Side> waiting = new ArrayList<>(sides.subList(first, sides.size()));
        for (int pass = 1; ; pass++) {
            Step step = new Posed(posed, lower, upper).solve();
            Powers at = powersAfter(step.changes());
            IdentityHashMap<Side, Double> excesses = new IdentityHashMap<>();
            waiting.forEach(side -> excesses.put(side, side.excess(at)));
            waiting.sort(Comparator.comparing(excesses::get, Comparator.reverseOrder()));
            if (pass == MAX_PASSES || waiting.isEmpty() || waiting.get(0).excess(at) <= 0) {
                return step;
            }
            List<Side> joining = waiting.subList(0, Math.min(waiting.size(), lower.length));
            posed.addAll(joining);
            joining.clear();
        }
    }

    /** Some of the sides as the solver sees them. A variable that cannot move is one that nothing depends on. */
    private final class Posed implements InteriorPoint.Limits {
        private final List<Side> posed;
        private final double[] lower;
        private final double[] upper;
        private final int lid;

        Posed(List<Side> posed, double[] lower, double[] upper) {
            this.posed = posed;
            this.lower = lower;
            this.upper = upper;
            lid = lower.length;
        }

        private boolean moves(int i) {
            return i == lid || lower[i] < upper[i];
        }

        private double[] changesAt(double[] v) {
            return Vectors.of(lid, i -> moves(i) ? v[i] : lower[i]);
        }

        Step solve() {
            Coupling coupling = models.coupling();
            double[] slopes = coupling.gradient(Vectors.plus(offsets, 1, changesAt(new double[lid])));
            double[] gradient = Vectors.of(lid + 1, i -> i == lid ? 1 : moves(i) ? slopes[i] / goalSteepness : 0);
            double[][] hessian = new double[lid + 1][];
            Arrays.setAll(
                    hessian,
                    i -> Vectors.of(
                            lid + 1,
                            k -> i < lid && k < lid && moves(i) && moves(k)
                                    ? coupling.matrix()[i][k] / goalSteepness
                                    : 0));
            double reach = Math.max(Vectors.maxNorm(lower), Vectors.maxNorm(upper));
            IntFunction<double[]> end = sign -> Vectors.of(
                    lid + 1,
                    i -> i == lid
                            ? sign * INSISTENCE * reach
                            : moves(i) ? (sign < 0 ? lower : upper)[i] : sign * reach);
            InteriorPoint.Solution solution =
                    InteriorPoint.solve(gradient, hessian, this, INSISTENCE, end.apply(-1), end.apply(1));
            double[] weights = new double[layout.count()];
            for (int s = 0; s < posed.size(); s++) {
                Side side = posed.get(s);
                weights[side.function()] += side.sign() * solution.multipliers()[s] * goalSteepness / side.steepness();
            }
            return new Step(changesAt(solution.point()), weights);
        }

        @Override
        public int[][] columns() {
            return posed.stream()
                    .map(side -> IntStream.concat(
                                    Arrays.stream(side.model().columns()),
                                    layout.isGoal(side.function()) ? IntStream.of(lid) : IntStream.empty())
                            .toArray())
                    .toArray(int[][]::new);
        }

        @Override
        public double[] at(double[] v, double[][] slopes, double[][] curvatures) {
            Powers at = powersAfter(changesAt(v));
            double[] values = new double[posed.size()];
            for (int s = 0; s < values.length; s++) {
                Side side = posed.get(s);
                int[] columns = side.model().columns();
                for (int e = 0; e < columns.length; e++) {
                    double factor = moves(columns[e]) ? side.sign() / side.steepness() : 0;
                    slopes[s][e] = factor * side.model().slope(e, at);
                    curvatures[s][e] = factor * side.model().curvature(e, at);
                }
                values[s] = side.excess(at);
                if (layout.isGoal(side.function())) {
                    slopes[s][columns.length] = -1;
                    values[s] -= v[lid];
                }
            }
            return values;
        }
    }
}
