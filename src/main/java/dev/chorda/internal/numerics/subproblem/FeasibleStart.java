package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.Nlp;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a feasible point near the start without calling the objective: the constraints under an objective of zero. */
public final class FeasibleStart implements Nlp {
    /** The search is local, so a few starts further and further off are tried before giving up. */
    private static final int ATTEMPTS = 8;

    /** For each variable: the random moves that may look for a point of a lattice within linear limits. */
    private static final int WALK = 2000;

    /** As a share of each limit: near enough to be the same start. */
    private static final double WELL_INSIDE = 0.01;

    /** As a share of each limit: far above rounding. */
    private static final double JUST_INSIDE = 1e-6;

    private final Space space;
    private final Feasibility feasibility;
    private final CheapConstraints constraints;
    private final double[] from;
    private final double margin;

    private FeasibleStart(Space space, Feasibility feasibility, double[] from, double margin) {
        this.space = space;
        this.feasibility = feasibility;
        this.constraints = feasibility.constraints;
        this.from = from;
        this.margin = margin;
    }

    /** Returns a point that may be an iterate, or else the least infeasible one that it found. */
    public static double[] find(Context context, Feasibility feasibility, double[] start) {
        CheapConstraints constraints = feasibility.constraints;
        if (feasibility.isTight(constraints.values(start))) {
            return start;
        }
        double[] best = start;
        double least = constraints.violation(constraints.values(start));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            context.evaluator().checkInterruption();
            double[] from = context.random().direction(start.length);
            double distance = attempt / 2.0;
            // A tiny start may be a stand-in for zero, so every other attempt takes the user's own units.
            double[] units = attempt % 2 == 0
                    ? Vectors.filled(from.length, 1)
                    : context.space().scales();
            Arrays.setAll(from, i -> start[i] + distance * from[i] / Math.min(1, units[i]));
            context.space().clamp(from);
            // To end strictly inside, aim a little beyond each limit; a thin region may leave no room for that.
            double margin = feasibility.isStrict() && attempt % 4 < 3 ? StrictMath.pow(1e-3, 2 + attempt % 4) : 0;
            double[] point = Sqp.solve(new FeasibleStart(context.space(), feasibility, from, margin))
                    .point();
            double[] values = constraints.values(point);
            if (feasibility.admitsIterate(values)) {
                return point;
            }
            if (constraints.violation(values) < least) {
                least = constraints.violation(values);
                best = point;
            }
        }
        return best;
    }

    /**
     * Returns a point some way inside the inequalities, near one on their boundary; or that one, if there is no room.
     */
    public static double[] wellInside(Context context, Feasibility feasibility, double[] point) {
        double[] inside = Sqp.solve(new FeasibleStart(context.space(), feasibility, point, WELL_INSIDE))
                .point();
        return feasibility.admitsIterate(feasibility.constraints.values(inside)) ? inside : point;
    }

    /** Returns the evaluation at such a point, or the given sample if that fails. */
    public static Sample evaluatedInside(Context context, Sample sample) {
        Sample inside =
                context.evaluator().evaluate(wellInside(context, new Feasibility(context, true), sample.point()));
        return inside.failed() ? sample : inside;
    }

    @Override
    public double[] start() {
        return from;
    }

    @Override
    public double[] lower() {
        return space.lower();
    }

    @Override
    public double[] upper() {
        return space.upper();
    }

    @Override
    public double[] constraintLower() {
        return drawnIn(constraints.lower(), 1);
    }

    @Override
    public double[] constraintUpper() {
        return drawnIn(constraints.upper(), -1);
    }

    private double[] drawnIn(double[] given, int sign) {
        double[] drawn = given.clone();
        for (int row = 0; row < drawn.length; row++) {
            double width = constraints.upper()[row] - constraints.lower()[row];
            if (Double.isFinite(given[row])) {
                drawn[row] += sign * Math.min(width / 4, margin * Math.max(1, Math.abs(given[row])));
            }
        }
        return drawn;
    }

    @Override
    public double[] values(double[] x) {
        double[] values = new double[1 + constraints.count()];
        System.arraycopy(constraints.values(x), 0, values, 1, constraints.count());
        return values;
    }

    @Override
    public double[][] derivatives(double[] x) {
        double[][] rows = new double[1 + constraints.count()][];
        rows[0] = new double[x.length];
        System.arraycopy(constraints.jacobian(x), 0, rows, 1, constraints.count());
        return rows;
    }

    @Override
    public Optional<double[][]> hessian(int function) {
        boolean linear = function == 0 || constraints.isLinear(function - 1);
        return linear ? Optional.of(new double[from.length][from.length]) : Optional.empty();
    }

    @Override
    public double tolerance() {
        return 1e-10;
    }

    @Override
    public double feasibilityTolerance() {
        return margin > 0 ? Math.min(margin, Math.max(feasibility.tolerance, 1e-12)) / 2 : feasibility.tolerance / 2;
    }

    @Override
    public int maxIterations() {
        return 500;
    }

    /** Returns a point just inside the constraints, near one that is not; or the nearest to that which it finds. */
    public static double[] nearestInside(Context context, double[] point) {
        return Sqp.solve(new FeasibleStart(context.space(), new Feasibility(context, false), point, JUST_INSIDE))
                .point();
    }

    /**
     * Returns a start within the linear limits that every point must meet, or null if it finds none. Points that step over
     * them are from then on drawn back towards one well inside.
     */
    public static @Nullable Sample withinLinear(Context context, Sample start) {
        CheapConstraints cheap = context.constraints();
        Sample near = cheap.linearRoom(start.point()) >= 0 ? start : repaired(context, start);
        double[] point = near.point();
        // Rounding may have left the limits, and a lattice has holes, so it walks on where that does no harm.
        for (int tries = 0; tries < WALK * point.length && cheap.linearRoom(point) < 0; tries++) {
            double[] next = point.clone();
            for (int moves = context.random().below(2); moves >= 0; moves--) {
                int i = context.random().below(point.length);
                next[i] += context.space().isDiscrete(i)
                        ? 2 * context.random().below(2) - 1
                        : context.random().gaussian() / ATTEMPTS;
            }
            context.space().clamp(next);
            point = cheap.linearRoom(next) >= cheap.linearRoom(point) ? next : point;
        }
        if (cheap.linearRoom(point) < 0) {
            return null;
        }
        cheap.drawBackTo(
                context.space().hasDiscrete() || point.length == 0
                        ? point
                        : wellInside(context, new Feasibility(context, true), point));
        return Arrays.equals(point, near.point()) ? near : Sample.unevaluated(point);
    }

    /**
     * Returns a start within the cheap constraints, or as near as it finds: the same one, or a point not yet evaluated.
     */
    public static Sample repaired(Context context, Sample start) {
        double[] point = find(context, new Feasibility(context, false), start.point());
        Space space = context.space();
        double[] whole = Vectors.of(point.length, i -> space.isDiscrete(i) ? Math.rint(point[i]) : point[i]);
        return Arrays.equals(whole, start.point()) ? start : Sample.unevaluated(whole);
    }
}
