package dev.chorda.benchmarks;

import static dev.chorda.benchmarks.Family.largest;
import static dev.chorda.benchmarks.Family.square;
import static dev.chorda.benchmarks.Family.sum;
import static dev.chorda.benchmarks.Family.vector;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** One of a {@link Family}'s problems as a user might bring it: in other units, behind a wall, printed, or noisy. */
final class Disguise {
    enum Kind {
        PLAIN,
        /** The variables and the objective have large offsets. */
        SHIFTED,
        /** The variables' sizes run from 1e-6 to 1e6, and the objective's too. */
        SCALED,
        /** As scaled, but half of the variables start at 0 or at a billionth of their size. */
        MISSTATED,
        /** The function is NaN beyond a plane that passes near the minimum. */
        WALLED,
        /** The same with a huge finite value, and the plane passes through the minimum. */
        PENALIZED,
        /** Five digits. */
        ROUNDED,
        NOISY,
        /** The function stops working after a few gradients. */
        OUTAGE
    }

    private static final double NOISE = 1e-4;

    private final Family family;
    private final Kind kind;
    private final Family.Instance instance;
    private final Random random;
    private final double[] units;
    private final double[] origin;
    private final double[] start;
    private final double[] wall;
    private final double height;
    private final double offset;
    private int calls;

    Disguise(Family family, Kind kind, long seed) {
        this.family = family;
        this.kind = kind;
        random = new Random(seed * 0x9E3779B97F4A7C15L
                + 31L * family.name().hashCode()
                + kind.name().hashCode());
        instance = family.draw(random);
        double[] from = instance.start();
        int n = from.length;
        boolean scaled = kind == Kind.SCALED || kind == Kind.MISSTATED;
        units = vector(n, i -> scaled ? StrictMath.pow(10, 12 * random.nextDouble() - 6) : 1);
        origin = vector(
                n,
                i -> kind == Kind.SHIFTED ? StrictMath.pow(10, 5 * random.nextDouble()) : 4 * random.nextDouble() - 2);
        for (int i = 0; kind == Kind.MISSTATED && i < n; i += 2) {
            origin[i] = (random.nextBoolean() ? 0 : 1e-9) - from[i];
        }
        start = vector(n, i -> units[i] * (origin[i] + from[i]));
        double[] normal = vector(n, i -> random.nextGaussian());
        double side = -Math.signum(sum(n, i -> normal[i] * from[i])) / Math.sqrt(sum(n, i -> square(normal[i])));
        wall = vector(n, i -> side * normal[i]);
        height = scaled ? StrictMath.pow(10, 12 * random.nextDouble() - 6) : 1;
        offset = kind == Kind.SHIFTED ? StrictMath.pow(10, 5 * random.nextDouble()) : random.nextInt(3);
    }

    int dimension() {
        return start.length;
    }

    private double[] undone(double[] x) {
        return vector(x.length, i -> x[i] / units[i] - origin[i]);
    }

    /** Returns the problem, with any constraints cheap or out of the simulation, and a fit's residuals or their sum. */
    Problem problem(boolean cheap, boolean residuals) {
        Problem.Builder problem = Problem.builder().start(start);
        int m = instance.limits().apply(instance.start()).length;
        double[] lower = vector(m, row -> family == Family.SPHERE_SURFACE ? 1 : Double.NEGATIVE_INFINITY);
        double[] upper = vector(m, row -> 1);
        UnaryOperator<double[]> limits =
                y -> Arrays.stream(instance.limits().apply(y)).map(c -> c + 1).toArray();
        if (family.isFit() && residuals) {
            return problem.residuals(observed(y -> Arrays.stream(instance.goal().apply(y))
                            .map(r -> Math.sqrt(height) * r)
                            .toArray()))
                    .build();
        }
        UnaryOperator<double[]> outputs = observed(y -> DoubleStream.concat(
                        DoubleStream.of(height * (offset + gapAt(y))),
                        cheap ? DoubleStream.empty() : Arrays.stream(limits.apply(y)))
                .toArray());
        if (cheap && m > 0) {
            return problem.objective(x -> outputs.apply(x)[0])
                    .constraint(Constraint.between(x -> limits.apply(undone(x)), lower, upper))
                    .build();
        }
        return problem.simulation(outputs, lower, upper).build();
    }

    private UnaryOperator<double[]> observed(UnaryOperator<double[]> exact) {
        return x -> {
            double[] y = undone(x);
            double beyond = sum(y.length, i -> wall[i] * y[i]);
            calls++;
            return Arrays.stream(exact.apply(y))
                    .map(value -> switch (kind) {
                        case WALLED -> beyond > 0.05 ? Double.NaN : value;
                        case PENALIZED -> beyond > 0 ? 1e30 : value;
                        case ROUNDED ->
                            Double.isFinite(value)
                                    ? new BigDecimal(value)
                                            .round(new MathContext(5))
                                            .doubleValue()
                                    : value;
                        case NOISY -> value + NOISE * random.nextGaussian();
                        case OUTAGE -> calls > 3 * y.length + 4 ? Double.NaN : value;
                        default -> value;
                    })
                    .toArray();
        };
    }

    private double gapAt(double[] y) {
        double[] goal = instance.goal().apply(y);
        return family.isFit() ? sum(goal.length, j -> square(goal[j])) : goal[0];
    }

    /** Returns the true gap at a point, plus its violation, so that an infeasible point is never better for that. */
    double gap(double[] x) {
        double[] limits = instance.limits().apply(undone(x));
        double violation = family == Family.SPHERE_SURFACE ? Math.abs(limits[0]) : Math.max(0, largest(limits));
        return Math.abs(gapAt(undone(x))) + violation;
    }

    /** Returns the gap that may be left: a thousandth of the start's, or ten times the noise in the Lagrangian. */
    double allowedGap() {
        double noise = kind == Kind.NOISY ? NOISE : kind == Kind.ROUNDED ? 1e-4 / Math.sqrt(12) : 0;
        return Math.max(1e-3 * gap(start), 10 * noise * (family.isConstrained() ? 1 + dimension() : 1));
    }
}
