package dev.chorda.internal.method.bundle;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The problem on the planes: minimize the highest plane of the objective within a ball, below all those of the limits.
 * The ball is kept by a proximal term, whose weight is found by bisection. The variables are the step in radii, the
 * objective's change, and a shortfall that every simulated limit may use at a high price.
 */
final class PlaneProblem {
    /** The price of a shortfall, in slopes of the objective. */
    private static final double INSISTENCE = 1e3;

    private static final double LEAST_WEIGHT = 1e-7;
    private static final double GREATEST_WEIGHT = 10 * INSISTENCE;

    /** The share of the proximal weight that makes the program definite in its last two variables. */
    private static final double REGULAR = 1e-3;

    /**
     * A solution.
     *
     * @param length in radii
     * @param change of the objective's excess
     * @param shortfall as a distance
     * @param multipliers of each side's excess
     * @param lift what the planes fail to explain of the Lagrangian at the centre
     */
    record Step(
            double[] x,
            double length,
            boolean confined,
            double change,
            double shortfall,
            double[] multipliers,
            double lift) {}

    private record Cut(int side, Planes.Plane plane, double[] row, double ceiling, double norm) {}

    private final Bundle bundle;
    private final Site centre;
    private final double radius;
    private final int n;
    private final double[] units;
    private final List<Cut> cuts = new ArrayList<>();
    private final @Nullable HalfSpace wall;
    private final double steepest;
    private final double[] lifts;

    /** Takes how far inside the limits to aim, as a distance, and the steps that keep clear of failures. */
    PlaneProblem(Bundle bundle, Site centre, double radius, double inset, @Nullable HalfSpace wall) {
        this.wall = wall;
        this.bundle = bundle;
        this.centre = centre;
        this.radius = radius;
        Chart chart = bundle.chart;
        units = chart.units(centre.x);
        n = units.length;
        lifts = new double[chart.sides.size()];
        double[] place = chart.place(centre.x);
        steepest = bundle.planes.get(0).latestSlope(units);
        for (int s = 0; s < chart.sides.size(); s++) {
            Chart.Side side = chart.sides.get(s);
            Planes planes = bundle.planes.get(s);
            double excess = side.excess(side.valueAt(centre));
            double[] depths = planes.depths(place, excess, units);
            // All planes rise until one meets the centre's value, which corrects for curvature at no cost.
            lifts[s] = Arrays.stream(depths).min().orElse(0);
            double slope = s == 0 ? steepest : planes.slope();
            double room = s == 0 ? 0 : -excess / slope - (chart.isEquality(side) ? 0 : inset);
            for (int k = 0; k < depths.length; k++) {
                Planes.Plane plane = planes.planes.get(k);
                int lid = s == 0 ? n : n + 1;
                double[] row = Vectors.of(n + 2, j -> j < n ? plane.gradient[j] * units[j] / slope : j == lid ? -1 : 0);
                double ceiling = (room + (depths[k] - lifts[s]) / slope) / radius;
                double norm = Vectors.norm(row);
                if (ceiling < 2 * norm) {
                    Vectors.scale(1 / norm, row);
                    cuts.add(new Cut(s, plane, row, ceiling / norm, norm));
                }
            }
        }
    }

    /** Returns the step, or null if the arithmetic has failed. */
    @Nullable
    Step solve() {
        DualQp.Limits limits = limits();
        DualQp.Solution solution = solve(limits, LEAST_WEIGHT, new double[0]);
        boolean confined = solution == null || length(solution) > 1;
        double low = LEAST_WEIGHT;
        double high = GREATEST_WEIGHT;
        for (boolean found = !confined; !found && high > 1.2 * low; ) {
            double weight = Math.sqrt(low * high);
            DualQp.Solution trial = solve(limits, weight, solution == null ? new double[0] : solution.multipliers());
            if (trial == null || length(trial) > 1.1) {
                low = weight;
            } else {
                high = weight;
                solution = trial;
                found = length(trial) > 0.8;
            }
        }
        return solution == null ? null : step(solution, confined);
    }

    private double length(DualQp.Solution solution) {
        return Math.sqrt(Vectors.dot(solution.step(), solution.step(), n));
    }

    private DualQp.Limits limits() {
        double[] below = bundle.chart.room(centre.x, -1);
        double[] above = bundle.chart.room(centre.x, 1);
        double[] lower =
                Vectors.of(n + 2, j -> j < n ? Math.max(-2, below[j] / (radius * units[j])) : j == n ? -INSISTENCE : 0);
        double[] upper =
                Vectors.of(n + 2, j -> j < n ? Math.min(2, above[j] / (radius * units[j])) : Double.POSITIVE_INFINITY);
        List<double[]> rows = new ArrayList<>(cuts.stream().map(Cut::row).toList());
        double[] ceilings = cuts.stream().mapToDouble(Cut::ceiling).toArray();
        if (wall != null) {
            double norm = Vectors.norm(wall.normal());
            rows.add(Vectors.of(n + 2, j -> j < n ? wall.normal()[bundle.chart.moving[j]] / norm : 0));
            ceilings = Vectors.join(ceilings, new double[] {wall.offset() / norm});
        }
        return new DualQp.Limits(
                rows.toArray(double[][]::new),
                Vectors.join(Vectors.filled(rows.size(), Double.NEGATIVE_INFINITY), lower),
                Vectors.join(ceilings, upper),
                Vectors.filled(rows.size() + n + 2, 1e-11));
    }

    private DualQp.@Nullable Solution solve(DualQp.Limits limits, double weight, double[] guess) {
        double[][] inverseRoot = new double[n + 2][n + 2];
        for (int j = 0; j < n + 2; j++) {
            inverseRoot[j][j] = 1 / Math.sqrt(j < n ? weight : Math.max(LEAST_WEIGHT, REGULAR * Math.min(1, weight)));
        }
        return DualQp.solve(inverseRoot, Vectors.of(n + 2, j -> j < n ? 0 : j == n ? 1 : INSISTENCE), limits, guess);
    }

    private Step step(DualQp.Solution solution, boolean confined) {
        double[] v = solution.step();
        double[] multipliers = new double[bundle.planes.size()];
        bundle.clock++;

        for (int k = 0; k < cuts.size(); k++) {
            Cut cut = cuts.get(k);
            if (solution.multipliers()[k] != 0) {
                cut.plane().used = bundle.clock;

                multipliers[cut.side()] -= solution.multipliers()[k]
                        / cut.norm()
                        * steepest
                        / bundle.planes.get(cut.side()).slope();
            }
        }
        double[] x = bundle.chart.moved(centre.x, Vectors.of(n, j -> v[j] * radius * units[j]));
        return new Step(
                x,
                length(solution),
                confined,
                v[n] * radius * steepest,
                v[n + 1] > 1e-9 ? v[n + 1] * radius : 0,
                multipliers,
                Vectors.dot(multipliers, lifts));
    }
}
