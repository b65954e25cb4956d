package dev.chorda.internal.method.fibo;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import dev.chorda.internal.numerics.subproblem.Feasibility;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Quadratic;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Space;
import dev.chorda.spi.Nlp;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The subproblem (4.2.4) of Xuan (2023), scaled so that a solver sees the same sizes at every radius. Each variable is
 * measured in its extent over the trust region, which is then the unit ball, or under a learned metric an ellipsoid
 * within the unit box. The objective and each constraint change by about 1 across it.
 *
 * <p>Its constraints are the problem's own, then the trust region, then the failure wall if there is one.
 */
final class ScaledSubproblem implements Nlp {
    /** The constraints and their Jacobian at the centre. */
    record Centre(double[] point, double[] values, double[][] jacobian) {}

    /** Each row is scaled so that this is the violation that it may have. */
    private static final double TOLERANCE = 1e-6;

    private final Space space;
    private final Feasibility feasibility;
    private final Centre centre;
    private final int n;
    private final int m;
    private final double[] extents;
    private final DenseQuadratic objective;
    private final double objectiveScale;
    private final double[][] ball;
    private final double @Nullable [] wallNormal;
    private final double[] rowScales;
    private final double[] lower;
    private final double[] upper;
    private final double[] start;
    private double[] guess;

    ScaledSubproblem(
            Space space,
            Feasibility feasibility,
            Quadratic quadratic,
            Centre centre,
            Metric metric,
            double radius,
            @Nullable HalfSpace wall) {
        this.space = space;
        this.feasibility = feasibility;
        this.centre = centre;
        n = space.dimension();
        m = centre.values().length;
        start = new double[n];
        extents = metric.extents();
        double[][] steps = new double[n][]; // Row i is the step, in radii, of a unit change of scaled variable i.
        double[][] products = new double[n][n];
        for (int i = 0; i < n; i++) {
            double[] displacement = new double[n];
            displacement[i] = extents[i];
            steps[i] = metric.step(new double[n], displacement);
            quadratic.hessianTimes(steps[i], products[i]);
        }
        Vectors.scale(radius, extents);
        double[][] transposed = Matrices.transpose(steps);
        ball = Matrices.times(steps, transposed);
        double[][] hessian = Matrices.times(products, transposed);
        double[] gradient = Matrices.times(steps, quadratic.gradient());
        double largest =
                Arrays.stream(products).mapToDouble(Vectors::norm).max().orElseThrow();
        objectiveScale = radius * (Vectors.norm(quadratic.gradient()) + radius * largest) + Double.MIN_NORMAL;
        Vectors.scale(radius / objectiveScale, gradient);
        Arrays.stream(hessian).forEach(row -> Vectors.scale(radius * radius / objectiveScale, row));
        Matrices.mirrorLower(hessian);
        objective = new DenseQuadratic(gradient, hessian);

        int rows = m + (wall == null ? 1 : 2);
        rowScales = new double[m];
        lower = new double[rows];
        upper = new double[rows];
        guess = new double[rows];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        for (int row = 0; row < m; row++) {
            scaleRow(row);
        }
        upper[m] = 0.5;
        wallNormal = wall == null ? null : Matrices.times(steps, wall.normal());
        if (wall != null && wallNormal != null) {
            double length = Vectors.norm(wall.normal());
            Vectors.scale(1 / length, wallNormal);
            upper[m + 1] = wall.offset() / (length * radius);
        }
    }

    /** Measures a row from its value at the centre, with a tolerance that follows the radius down to rounding. */
    private void scaleRow(int row) {
        double value = centre.values()[row];
        double slope = Vectors.norm(scaled(centre.jacobian()[row], 1));
        double rounding = CheapConstraints.rounding(value, centre.jacobian()[row], centre.point());
        double allowed = feasibility.tolerance > 0 ? feasibility.tolerance / 2 : 1e-12 * slope;
        double tolerance = Math.max(rounding, slope > 0 ? Math.min(TOLERANCE * slope, allowed) : allowed);
        double below = feasibility.constraints.lower()[row] - value;
        double above = feasibility.constraints.upper()[row] - value;
        if (!feasibility.isEquality(row) && (feasibility.isStrict() || rounding > allowed)) {
            double margin = Math.min(2 * tolerance, (above - below) / 4);
            below += margin;
            above -= margin;
        } else {
            // In a small region the centre's own slight violation is let stand: mending it costs more than a step
            // gains.
            double violation = Vectors.clamp(0, below, above);
            double shift =
                    Math.abs(violation) > TOLERANCE * slope ? Vectors.clamp(violation, -20 * allowed, 20 * allowed) : 0;
            below -= shift > 0 || feasibility.isEquality(row) ? shift : 0;
            above -= shift < 0 || feasibility.isEquality(row) ? shift : 0;
        }
        rowScales[row] = tolerance / TOLERANCE;
        lower[row] = below / rowScales[row];
        upper[row] = above / rowScales[row];
    }

    /**
     * Lets go of the equalities. A model needs samples off them, and the promise to stay inside does not cover them.
     */
    ScaledSubproblem withoutEqualities() {
        for (int row = 0; row < m; row++) {
            if (feasibility.isEquality(row)) {
                lower[row] = Double.NEGATIVE_INFINITY;
                upper[row] = Double.POSITIVE_INFINITY;
            }
        }
        return this;
    }

    /** Starts from the multipliers, in the problem's own units, of an earlier subproblem. */
    ScaledSubproblem startingFrom(double[] multipliers) {
        guess = new double[lower.length];
        Arrays.setAll(guess, row -> row < m ? multipliers[row] * rowScales[row] / objectiveScale : 0);
        return this;
    }

    /** Starts at a point in the evaluator's variables, with this multiplier for the trust region. */
    void startAt(double[] point, double regionMultiplier) {
        Arrays.setAll(start, i -> (point[i] - centre.point()[i]) / extents[i]);
        guess[m] = regionMultiplier;
    }

    /** Returns the point, in the evaluator's variables, of a solver's answer. One on a bound lands exactly there. */
    double[] point(double[] v) {
        double[] point = new double[n];
        for (int i = 0; i < n; i++) {
            double z = centre.point()[i];
            point[i] = v[i] <= (space.lower()[i] - z) / extents[i]
                    ? space.lower()[i]
                    : v[i] >= (space.upper()[i] - z) / extents[i] ? space.upper()[i] : z + extents[i] * v[i];
        }
        space.clamp(point);
        return point;
    }

    /** Returns the length of an answer, in radii. */
    double length(double[] v) {
        return Math.sqrt(Math.max(0, Vectors.dot(v, Matrices.times(ball, v))));
    }

    /** Returns the model's decrease at an answer, in the objective's units. */
    double decrease(double[] v) {
        return -objectiveScale * objective.change(v);
    }

    /** Returns the multipliers of the problem's own constraints, in their own units. */
    double[] multipliers(double[] scaled) {
        double[] multipliers = new double[m];
        Arrays.setAll(multipliers, row -> scaled[row] * objectiveScale / rowScales[row]);
        return multipliers;
    }

    /**
     * Returns whether an answer has gained a fair part of what there is to gain. To first order, the rest is at most
     * the Lagrangian's gradient, over the directions that the bounds leave open, plus the slack under the multipliers.
     */
    boolean isNearlyOptimal(double[] v, double[] multipliers) {
        double gained = -objective.change(v);
        if (gained >= 0.1) {
            return true;
        }
        double[] values = values(v);
        double[][] rows = derivatives(v);
        double rest = 0;
        for (int row = 0; row < lower.length; row++) {
            double slack = multipliers[row] * (values[1 + row] - (multipliers[row] > 0 ? lower[row] : upper[row]));
            if (multipliers[row] != 0 && Double.isFinite(slack)) {
                rest += Math.max(0, slack);
                Vectors.addScaled(-multipliers[row], rows[1 + row], rows[0]);
            }
        }
        double[] low = lower();
        double[] high = upper();
        for (int i = 0; i < n; i++) {
            rest += Math.abs(rows[0][i]) * Math.min(1, rows[0][i] > 0 ? v[i] - low[i] : high[i] - v[i]);
        }
        return rest <= 3 * gained + 1e-4;
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public double[] lower() {
        return scaledBounds(space.lower());
    }

    @Override
    public double[] upper() {
        return scaledBounds(space.upper());
    }

    /** The region lies in the unit box, so a box a little larger keeps a solver near without ever binding. */
    private double[] scaledBounds(double[] bounds) {
        double[] scaled = new double[n];
        Arrays.setAll(scaled, i -> Vectors.clamp((bounds[i] - centre.point()[i]) / extents[i], -1.5, 1.5));
        return scaled;
    }

    @Override
    public double[] constraintLower() {
        return lower;
    }

    @Override
    public double[] constraintUpper() {
        return upper;
    }

    @Override
    public double[] values(double[] v) {
        double[] values = new double[1 + lower.length];
        values[0] = objective.change(v);
        double[] own = Vectors.maxNorm(v) == 0 ? centre.values() : feasibility.constraints.values(point(v));
        for (int row = 0; row < m; row++) {
            values[1 + row] = (own[row] - centre.values()[row]) / rowScales[row];
        }
        values[1 + m] = Vectors.square(length(v)) / 2;
        if (wallNormal != null) {
            values[2 + m] = Vectors.dot(wallNormal, v);
        }
        return values;
    }

    @Override
    public double[][] derivatives(double[] v) {
        double[][] rows = new double[1 + lower.length][];
        rows[0] = objective.gradientAt(v, 1);
        double[][] own = Vectors.maxNorm(v) == 0 ? centre.jacobian() : feasibility.constraints.jacobian(point(v));
        for (int row = 0; row < m; row++) {
            rows[1 + row] = scaled(own[row], 1 / rowScales[row]);
        }
        rows[1 + m] = Matrices.times(ball, v);
        if (wallNormal != null) {
            rows[2 + m] = wallNormal.clone();
        }
        return rows;
    }

    private double[] scaled(double[] gradient, double factor) {
        double[] scaled = new double[n];
        Arrays.setAll(scaled, i -> factor * extents[i] * gradient[i]);
        return scaled;
    }

    @Override
    public Optional<double[][]> hessian(int function) {
        if (function == 0 || function == 1 + m) {
            return Optional.of(function == 0 ? objective.hessian() : ball);
        }
        boolean linear = function > m || feasibility.constraints.isLinear(function - 1);
        return linear ? Optional.of(new double[n][n]) : Optional.empty();
    }

    @Override
    public double[] startMultipliers() {
        return guess;
    }

    @Override
    public double tolerance() {
        return 1e-4;
    }

    @Override
    public double feasibilityTolerance() {
        return TOLERANCE;
    }

    @Override
    public int maxIterations() {
        return 100;
    }
}
