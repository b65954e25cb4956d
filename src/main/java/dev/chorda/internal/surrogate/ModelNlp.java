package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A {@link ModelProblem} over one region, as a solver sees it. Its variables are the offsets in radii of those that may
 * move, then the lids, then the shortfall, which every limit may use at a high price. So its start is feasible, and
 * where the limits cannot be met within the region, its solution comes as near as it can.
 */
final class ModelNlp implements Nlp {
    static final double FEASIBILITY = 1e-9;

    /** In radii: an outside solver's violation that is still far below the models' own errors. */
    private static final double ACCEPTABLE = 1e-6;

    private final ModelProblem problem;
    private final Locality locality;
    private final Region region;
    private final int[] moving;
    private final int shortfall;
    private final int ball;
    private final double[] start;
    private final double[] lower;
    private final double[] upper;
    private final double[] lidBases;
    private final double[] ceilings;
    private final double goalAtCentre;
    private final boolean callsCheapFunctions;

    /** 1 for each side that may use the shortfall. A cheap limit that holds at the start is never given up. */
    private final double[] gives;

    ModelNlp(ModelProblem problem, Region region, double[] from) {
        this.problem = problem;
        this.region = region;
        locality = problem.locality;
        moving = IntStream.range(0, from.length)
                .filter(i -> region.lower()[i] < region.upper()[i])
                .toArray();
        shortfall = moving.length + problem.lids.size();
        ball = problem.sides.size();
        lower = Vectors.of(
                shortfall + 1,
                k -> k < moving.length ? offset(k, region.lower()) : k < shortfall ? Double.NEGATIVE_INFINITY : 0);
        upper = Vectors.of(
                shortfall + 1, k -> k < moving.length ? offset(k, region.upper()) : Double.POSITIVE_INFINITY);
        start = Vectors.of(
                shortfall + 1, k -> k < moving.length ? Vectors.clamp(offset(k, from), lower[k], upper[k]) : 0);
        ceilings = new double[ball + (region.wall() == null ? 1 : 2)];
        ceilings[ball] = Vectors.square(region.ball()) / 2;
        goalAtCentre = problem.program.goal().value(locality.centre.inputs());
        callsCheapFunctions = problem.sides.stream().anyMatch(side -> side.node() == null);
        lidBases = new double[problem.lids.size()];
        double[] inputs = inputs(point(start), start);
        for (int k = 0; k < lidBases.length; k++) {
            Epigraph.Lid lid = problem.lids.get(k);
            lidBases[k] = Node.largest(lid.parts()).value(inputs);
            inputs[lid.input()] = lidBases[k];
        }
        gives = new double[ball];
        double[] excesses = values(start);
        for (int s = 0; s < ball; s++) {
            int row = problem.sides.get(s).row();
            gives[s] = row < 0 || (row >= problem.program.firstCheapRow() && excesses[1 + s] <= FEASIBILITY) ? 0 : 1;
            start[shortfall] = Math.max(start[shortfall], gives[s] * excesses[1 + s]);
        }
    }

    private double offset(int k, double[] x) {
        int i = moving[k];
        return locality.cloud.axis(i).distance(locality.centre.x[i], x[i]) / locality.radius;
    }

    /** Returns the point of a solver's variables. One on a side of the region lands exactly there. */
    private double[] point(double[] v) {
        double[] x = region.lower().clone();
        for (int k = 0; k < moving.length; k++) {
            int i = moving[k];
            x[i] = v[k] <= lower[k]
                    ? region.lower()[i]
                    : v[k] >= upper[k]
                            ? region.upper()[i]
                            : locality.cloud.axis(i).moved(locality.centre.x[i], v[k] * locality.radius);
        }
        return x;
    }

    private double[] inputs(double[] x, double[] v) {
        return Vectors.join(
                locality.inputs(x, problem.read),
                Vectors.of(
                        lidBases.length, k -> lidBases[k] + problem.lids.get(k).change() * v[moving.length + k]));
    }

    /** The user's functions take no fraction of a discrete step, so they are carried on linearly from the nearest. */
    private double[] cheapValues(double[] x) {
        Cloud cloud = locality.cloud;
        double[] values = cloud.context.constraints().values(cloud.inSpace(x));
        double[] fractions = Vectors.of(x.length, i -> x[i] - cloud.axis(i).nearest(x[i]));
        return Vectors.maxNorm(fractions) == 0
                ? values
                : Vectors.plus(values, 1, Matrices.times(locality.cheapJacobian(x), fractions));
    }

    @Override
    public double[] values(double[] v) {
        double[] x = point(v);
        double[] inputs = inputs(x, v);
        double[] cheap = callsCheapFunctions ? cheapValues(x) : new double[0];
        double[] values = new double[1 + ceilings.length];
        values[0] =
                (problem.goal.value(inputs) - goalAtCentre) / problem.goalChange + problem.insistence * v[shortfall];
        for (int s = 0; s < ball; s++) {
            ModelProblem.Side side = problem.sides.get(s);
            Node node = side.node();
            double value = node == null ? cheap[side.row() - problem.program.firstCheapRow()] : node.value(inputs);
            values[1 + s] = side.sign() * (value - side.limit()) / side.change() - gives[s] * v[shortfall];
        }
        values[1 + ball] = Vectors.dot(inBall(v), v) / 2;
        HalfSpace wall = region.wall();
        if (wall != null) {
            values[2 + ball] = Vectors.dot(across(wall), v) - wall.offset() / Vectors.norm(wall.normal());
        }
        return values;
    }

    private double[] inBall(double[] v) {
        return Vectors.of(
                v.length,
                k -> k < moving.length && !locality.cloud.axis(moving[k]).isStepped() ? v[k] : 0);
    }

    private double[] across(HalfSpace wall) {
        double length = Vectors.norm(wall.normal());
        return Vectors.of(start.length, k -> k < moving.length ? wall.normal()[moving[k]] / length : 0);
    }

    @Override
    public double[][] derivatives(double[] v) {
        double[] x = point(v);
        double[] inputs = inputs(x, v);
        double[] stretches = Vectors.of(
                moving.length,
                k -> locality.radius * locality.cloud.axis(moving[k]).slope(x[moving[k]]));
        UnaryOperator<double[]> inRadii =
                gradient -> Vectors.of(v.length, k -> k < moving.length ? stretches[k] * gradient[moving[k]] : 0);
        double[][] ofInputs = derivativesOfInputs(x, inputs, inRadii);
        double[][] cheap = callsCheapFunctions ? locality.cheapJacobian(x) : new double[0][];
        double[] partials = new double[inputs.length];
        double[][] rows = new double[1 + ceilings.length][];
        problem.goal.addGradient(inputs, 1 / problem.goalChange, partials);
        rows[0] = chain(IntStream.range(0, inputs.length).toArray(), partials, ofInputs);
        rows[0][shortfall] = problem.insistence;
        for (int s = 0; s < ball; s++) {
            ModelProblem.Side side = problem.sides.get(s);
            Node node = side.node();
            if (node == null) {
                rows[1 + s] = inRadii.apply(cheap[side.row() - problem.program.firstCheapRow()]);
            } else {
                node.addGradient(inputs, 1, partials);
                rows[1 + s] = chain(side.inputs(), partials, ofInputs);
            }
            Vectors.scale(side.sign() / side.change(), rows[1 + s]);
            rows[1 + s][shortfall] = -gives[s];
        }
        rows[1 + ball] = inBall(v);
        HalfSpace wall = region.wall();
        if (wall != null) {
            rows[2 + ball] = across(wall);
        }
        return rows;
    }

    /** Returns the gradient in the solver's variables of each input; an empty one for those that stay as they are. */
    private double[][] derivativesOfInputs(double[] x, double[] inputs, UnaryOperator<double[]> inRadii) {
        double[][] rows = new double[inputs.length][0];
        int firstLid = inputs.length - lidBases.length;
        int firstOutput = firstLid - locality.centre.sample.outputs().length;
        for (int i : moving) {
            int input = locality.cloud.axis(i).variable().index();
            rows[input] =
                    problem.read.get(input) ? inRadii.apply(Vectors.of(x.length, j -> j == i ? 1 : 0)) : rows[input];
        }
        OutputModels.At at = locality.models.new At(x);
        for (int j = problem.read.nextSetBit(firstOutput); j >= 0 && j < firstLid; j = problem.read.nextSetBit(j + 1)) {
            rows[j] = inRadii.apply(at.gradient(j - firstOutput, inputs[j]));
        }
        for (int k = 0; k < lidBases.length; k++) {
            rows[firstLid + k] = new double[start.length];
            rows[firstLid + k][moving.length + k] = problem.lids.get(k).change();
        }
        return rows;
    }

    /** The chain rule. It clears the partials that it uses. */
    private double[] chain(int[] inputs, double[] partials, double[][] ofInputs) {
        double[] gradient = new double[start.length];
        for (int j : inputs) {
            Vectors.addScaled(Double.isFinite(partials[j]) ? partials[j] : 0, ofInputs[j], gradient);
            partials[j] = 0;
        }
        return gradient;
    }

    /** Returns whether an outside solver's answer is solved, feasible, and no worse than the start. */
    boolean accepts(NlpSolution solution) {
        double[] v = solution.point();
        if (solution.status() != NlpSolution.Status.SOLVED
                || v.length != start.length
                || solution.multipliers().length != ceilings.length
                || !Vectors.isFinite(Vectors.join(v, solution.multipliers()))) {
            return false;
        }
        double[] values = values(v);
        return values[0] <= values(start)[0] + ACCEPTABLE
                && IntStream.range(0, ceilings.length).allMatch(k -> values[1 + k] <= ceilings[k] + ACCEPTABLE);
    }

    Forecast forecast(double[] v, double[] scaledMultipliers) {
        double[] multipliers = new double[problem.program.lower().length];
        double[] values = values(v);
        double excess = 0;
        for (int s = 0; s < ball; s++) {
            ModelProblem.Side side = problem.sides.get(s);
            if (side.row() >= 0) {
                multipliers[side.row()] += side.sign() * scaledMultipliers[s] * problem.goalChange / side.change();
                double limit = (side.sign() > 0 ? problem.program.upper() : problem.program.lower())[side.row()];
                excess = Math.max(
                        excess,
                        values[1 + s] + gives[s] * v[shortfall] + side.sign() * (side.limit() - limit) / side.change());
            }
        }
        double[] x = point(v);
        boolean confined = values[1 + ball] > 0.9 * ceilings[ball];
        for (int i : moving) {
            Variable variable = locality.cloud.axis(i).variable();
            confined |= !variable.isDiscrete()
                    && variable.lower() < x[i]
                    && x[i] < variable.upper()
                    && (x[i] == region.lower()[i] || x[i] == region.upper()[i]);
        }
        double rank = Vectors.isFinite(values) ? values[0] : Double.POSITIVE_INFINITY;
        return new Forecast(
                x,
                problem.goalAt(x),
                excess > 2 * FEASIBILITY ? excess * locality.radius : 0,
                multipliers,
                rank,
                confined);
    }

    @Override
    public Optional<double[][]> hessian(int function) {
        if (function <= ball) {
            return Optional.empty();
        }
        double[][] hessian = new double[start.length][start.length];
        double[] diagonal = inBall(Vectors.filled(start.length, function == 1 + ball ? 1 : 0));
        IntStream.range(0, diagonal.length).forEach(k -> hessian[k][k] = diagonal[k]);
        return Optional.of(hessian);
    }

    @Override
    public double[] start() {
        return start;
    }

    @Override
    public double[] lower() {
        return lower;
    }

    @Override
    public double[] upper() {
        return upper;
    }

    @Override
    public double[] constraintLower() {
        return Vectors.filled(ceilings.length, Double.NEGATIVE_INFINITY);
    }

    @Override
    public double[] constraintUpper() {
        return ceilings;
    }

    @Override
    public double tolerance() {
        return 1e-7;
    }

    @Override
    public double feasibilityTolerance() {
        return FEASIBILITY;
    }

    @Override
    public int maxIterations() {
        return 60;
    }
}
