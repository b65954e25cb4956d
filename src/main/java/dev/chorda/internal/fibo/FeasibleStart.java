package dev.chorda.internal.fibo;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.nlp.Sqp;
import dev.chorda.internal.run.CheapConstraints;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Space;
import dev.chorda.spi.Nlp;
import java.util.Optional;

/** Finds a feasible point near the start without calling the objective: the constraints under an objective of zero. */
final class FeasibleStart implements Nlp {
    /** The search is local, so a few starts further and further off are tried before giving up. */
    private static final int ATTEMPTS = 8;

    private final Space space;
    private final Limits limits;
    private final CheapConstraints constraints;
    private final double[] from;
    private final double margin;

    private FeasibleStart(Space space, Limits limits, double[] from, double margin) {
        this.space = space;
        this.limits = limits;
        this.constraints = limits.constraints;
        this.from = from;
        this.margin = margin;
    }

    /** Returns a point that may be an iterate, or else the least infeasible one that it found. */
    static double[] find(Evaluator evaluator, Limits limits, double[] start) {
        CheapConstraints constraints = limits.constraints;
        if (limits.isTight(constraints.values(start))) {
            return start;
        }
        double[] best = start;
        double least = constraints.violation(constraints.values(start));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            evaluator.checkInterruption();
            double[] from =
                    Vectors.plus(start, attempt / 2.0, evaluator.random().direction(start.length));
            evaluator.space().clamp(from);
            // To end strictly inside, aim a little beyond each limit; a thin region may leave no room for that.
            double margin = limits.isStrict() && attempt % 4 < 3 ? StrictMath.pow(1e-3, 2 + attempt % 4) : 0;
            double[] point = Sqp.solve(new FeasibleStart(evaluator.space(), limits, from, margin))
                    .point();
            double[] values = constraints.values(point);
            if (limits.admitsIterate(values)) {
                return point;
            }
            if (constraints.violation(values) < least) {
                least = constraints.violation(values);
                best = point;
            }
        }
        return best;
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
        return margin > 0 ? Math.min(margin, Math.max(limits.tolerance, 1e-12)) / 2 : limits.tolerance / 2;
    }

    @Override
    public int maxIterations() {
        return 500;
    }
}
