package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.problem.Variable;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The problem on the models within a box, for the SQP solver. Its variables are offsets in radii, and then a shortfall
 * that every requirement may use at a high price, so that it always has a solution. Each function has a slope of about 1.
 */
final class PlannedStep {
    /** The price of a radius of shortfall, in slopes of the objective: far above most multipliers. */
    private static final double INSISTENCE = 300;

    /** In radii, for the differences of the models. */
    private static final double DIFFERENCE = 1e-4;

    private final Models models;
    private final Frame frame;
    private final List<Requirement> requirements;
    private final double[] stiffness;
    private final double reach;
    private final double[] lower;
    private final double[] upper;
    private final double[] units;
    private final double base;

    PlannedStep(Models models, List<Requirement> requirements, double[] stiffness, double reach) {
        this.models = models;
        this.requirements = requirements;
        this.stiffness = stiffness;
        this.reach = reach;
        frame = models.frame;
        lower = Vectors.of(
                stiffness.length,
                i -> Math.max(-reachOf(i), offsetOf(i, frame.rulers.get(i).least())));
        upper = Vectors.of(
                stiffness.length,
                i -> Math.min(
                        reachOf(i), offsetOf(i, frame.rulers.get(i).variable().upper())));
        base = models.at(0, frame.centre);
        double[] atCentre = functions(frame.centre);
        double[][] changes = new double[atCentre.length][stiffness.length];
        for (int i = 0; i < stiffness.length; i++) {
            double[] x = frame.centre.clone();
            x[frame.rulers.get(i).index()] = frame.at(i, upper[i] > -lower[i] ? 0.5 : -0.5);
            double[] there = functions(x);
            for (int f = 0; f < there.length; f++) {
                changes[f][i] = 2 * (there[f] - atCentre[f]);
            }
        }
        units = Vectors.of(
                atCentre.length,
                f -> Vectors.norm(changes[f]) > 0
                        ? Vectors.norm(changes[f])
                        : Math.max(Math.abs(atCentre[f]), Double.MIN_NORMAL));
        units[0] = Math.max(
                units[0], models.surface(0).spread() > 0 ? models.surface(0).spread() / 100 : 1);
    }

    /** A discrete variable can always reach its next values. */
    private double reachOf(int ruler) {
        return frame.rulers.get(ruler).variable().isDiscrete() ? Math.max(reach, 1.3) : reach;
    }

    private double offsetOf(int ruler, double x) {
        Ruler along = frame.rulers.get(ruler);
        return (along.coordinate(x) - along.coordinate(frame.centre[along.index()])) / frame.radii[ruler];
    }

    boolean reaches(double[] x) {
        double[] offset = frame.offset(x);
        return IntStream.range(0, lower.length).allMatch(i -> Math.abs(offset[i]) <= reachOf(i) + 1e-9);
    }

    /** Returns the change of the objective, with the reluctance, and then each requirement's excess. */
    private double[] functions(double[] x) {
        double[] offset = frame.offset(x);
        double[] values = new double[1 + requirements.size()];
        values[0] = models.at(0, x)
                - base
                + Vectors.dot(stiffness, Vectors.of(stiffness.length, i -> offset[i] * offset[i])) / 2;
        for (int r = 0; r < requirements.size(); r++) {
            values[1 + r] = requirements.get(r).excess(x) + requirements.get(r).offset;
        }
        return values;
    }

    /** Minimizes over the rulers that are not held, from a design. */
    Planner.Proposal solve(double[] from, BitSet held) {
        Smooth problem = new Smooth(
                from,
                IntStream.range(0, lower.length)
                        .filter(i -> !held.get(i) && lower[i] < upper[i])
                        .toArray());
        NlpSolution solution = problem.moving.length == 0 ? null : Sqp.solve(problem);
        boolean isSound = solution != null && solution.status() != NlpSolution.Status.FAILED;
        double[] x = solution != null && isSound ? problem.designAt(solution.point()) : from;
        double[] prices = new double[models.bench.demands.width()];
        prices[0] = 1;
        double[] values = functions(x);
        double shortfall = 0;
        for (int r = 0; r < requirements.size(); r++) {
            shortfall = Math.max(shortfall, values[1 + r] / units[1 + r]);
            if (solution != null && isSound) {
                requirements
                        .get(r)
                        .addPrices(Math.max(0, -solution.multipliers()[r]) * units[0] / units[1 + r], x, prices);
            }
        }
        return new Planner.Proposal(x, values[0] + INSISTENCE * units[0] * shortfall, shortfall, prices);
    }

    private final class Smooth implements Nlp {
        private final double[] from;
        private final int[] moving;

        Smooth(double[] from, int[] moving) {
            this.from = from;
            this.moving = moving;
        }

        /** A variable on a bound lands exactly there. */
        double[] designAt(double[] v) {
            double[] x = from.clone();
            for (int k = 0; k < moving.length; k++) {
                int i = moving[k];
                Variable variable = frame.rulers.get(i).variable();
                double least = frame.rulers.get(i).least();
                x[variable.index()] = v[k] <= offsetOf(i, least) + 1e-9
                        ? least
                        : v[k] >= offsetOf(i, variable.upper()) - 1e-9 ? variable.upper() : frame.at(i, v[k]);
            }
            return models.bench.course.space().completed(x);
        }

        @Override
        public double[] values(double[] v) {
            double[] x = from.clone();
            for (int k = 0; k < moving.length; k++) {
                x[frame.rulers.get(moving[k]).index()] = frame.at(moving[k], v[k]);
            }
            double[] values = functions(x);
            Arrays.setAll(values, f -> values[f] / units[f] + (f == 0 ? INSISTENCE : -1) * v[moving.length]);
            return values;
        }

        @Override
        public double[][] derivatives(double[] v) {
            double[][] columns = new double[v.length][];
            for (int k = 0; k < v.length; k++) {
                double[] above = v.clone();
                double[] below = v.clone();
                above[k] = k < moving.length ? Math.min(upper[moving[k]], v[k] + DIFFERENCE) : v[k] + 1;
                below[k] = k < moving.length ? Math.max(lower[moving[k]], v[k] - DIFFERENCE) : v[k];
                columns[k] = Vectors.plus(values(above), -1, values(below));
                Vectors.scale(1 / (above[k] - below[k]), columns[k]);
            }
            return Matrices.transpose(columns);
        }

        @Override
        public double[] start() {
            double[] offset = frame.offset(from);
            double[] v = Vectors.of(
                    moving.length + 1,
                    k -> k < moving.length ? Vectors.clamp(offset[moving[k]], lower[moving[k]], upper[moving[k]]) : 0);
            double[] values = values(v);
            v[moving.length] = Arrays.stream(values).skip(1).reduce(0, Math::max);
            return v;
        }

        @Override
        public double[] lower() {
            return Vectors.of(moving.length + 1, k -> k < moving.length ? lower[moving[k]] : 0);
        }

        @Override
        public double[] upper() {
            return Vectors.of(moving.length + 1, k -> k < moving.length ? upper[moving[k]] : Double.POSITIVE_INFINITY);
        }

        @Override
        public double[] constraintLower() {
            return Vectors.filled(requirements.size(), Double.NEGATIVE_INFINITY);
        }

        @Override
        public double[] constraintUpper() {
            return new double[requirements.size()];
        }

        @Override
        public double tolerance() {
            return 1e-5;
        }

        @Override
        public double feasibilityTolerance() {
            return 1e-9;
        }

        @Override
        public int maxIterations() {
            return 50;
        }
    }
}
