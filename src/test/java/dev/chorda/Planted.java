package dev.chorda;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A random convex problem with a planted minimum, as a user might bring it, and a record of every call to its function.
 * In the hidden coordinates y the minimum is at 0, where every limit binds but the last.
 */
final class Planted {
    enum Feature {
        LIMITS,
        CHEAP_LIMIT,
        EQUALITY,
        INTEGERS,
        BOUNDS,
        UNITS,
        PRINTED,
        ROUGH,
        RANDOM,
        FAILURES,
        WALL,
        BAD_START,
        ROUND_VALUES,
        RESIDUALS,
        TRADE_OFF,
        BATCHES,
        CUT_SHORT
    }

    record Call(double[] point, double[] outputs) {
        boolean failed() {
            return !(Vectors.maxNorm(outputs) < 1e30) || !Vectors.isFinite(outputs);
        }
    }

    final Set<Feature> features = EnumSet.noneOf(Feature.class);
    final List<Call> calls = new ArrayList<>();
    final int n;
    final int goals;
    final double[] lower;
    final double[] upper;

    /** The noise in each output, and a change of it over a unit of y. */
    final double[] levels;

    final double[] sizes;

    private final Random random;
    private final int integers;
    private final double[] units;
    private final double[] optimum;
    private final double[] start;
    private final double[] weights;
    private final double[][] normals;
    private final double[] slope;
    private final double[] offsets;
    private final double wall;

    Planted(Random random, Predicate<Feature> isAllowed, boolean needsBox) {
        this.random = random;
        Arrays.stream(Feature.values())
                .filter(feature -> random.nextDouble() < chance(feature) && isAllowed.test(feature))
                .forEach(features::add);
        resolveConflicts(isAllowed);
        if (needsBox) {
            features.add(Feature.BOUNDS);
        }
        // An equality and a limit that both bind need a continuous variable each.
        n = (has(Feature.EQUALITY) && has(Feature.LIMITS) ? 3 : 2) + random.nextInt(4);
        integers = has(Feature.ROUND_VALUES) ? n : has(Feature.INTEGERS) ? 1 + random.nextInt(n / 2) : 0;
        goals = has(Feature.TRADE_OFF) ? 2 : has(Feature.RESIDUALS) ? n + 1 : 1;
        units = Vectors.of(n, i -> i < integers ? 1 : unit());
        optimum = Vectors.of(n, i -> i < integers ? random.nextInt(5) : 4 * random.nextDouble() - 2);
        start = Vectors.of(
                n,
                i -> (random.nextBoolean() ? 1 : -1)
                        * (i < integers ? 1 + random.nextInt(3) : 0.5 + 1.5 * random.nextDouble()));
        weights = Vectors.of(n, i -> has(Feature.ROUND_VALUES) ? 1 : StrictMath.pow(10, random.nextDouble()));
        int rows = (has(Feature.EQUALITY) ? 1 : 0) + (has(Feature.LIMITS) ? 2 : 0);
        normals = new double[rows + 1][];
        // Every limit leans towards the last variable, which is continuous, so they leave room for any discrete choice.
        Arrays.setAll(
                normals,
                row -> Vectors.of(
                        n,
                        i -> has(Feature.ROUND_VALUES)
                                ? (i == 0 ? 1 : 0)
                                : i == n - 1 && !isEquality(row)
                                        ? 1
                                        : (i < integers ? 0.1 : 0.5) * random.nextGaussian()
                                                + (i == (has(Feature.LIMITS) ? n - 2 : n - 1) && isEquality(row)
                                                        ? 2
                                                        : 0)));
        slope = new double[n];
        for (int row = 0; row <= rows && !has(Feature.RESIDUALS); row++) {
            boolean binds = row < rows ? !isSlack(row) : has(Feature.CHEAP_LIMIT);
            Vectors.addScaled(binds ? -2 : 0, normals[row], slope);
        }
        double height = has(Feature.ROUND_VALUES) ? 1e6 : unit();
        sizes = Vectors.of(
                goals + rows, k -> k >= goals ? unit() : has(Feature.RESIDUALS) ? Math.sqrt(height) : height);
        offsets = Vectors.of(
                goals + rows,
                k -> has(Feature.ROUND_VALUES) || (has(Feature.RESIDUALS) && k < goals) || random.nextInt(3) == 0
                        ? 0
                        : 1 + 9 * random.nextDouble());
        double noise =
                has(Feature.RANDOM) || has(Feature.ROUGH) ? StrictMath.pow(10, -1.5 - 3 * random.nextDouble()) : 0;
        levels = Vectors.of(sizes.length, k -> noise * sizes[k]);
        upper = Vectors.of(rows, row -> sizes[goals + row] * (offsets[goals + row] + (isSlack(row) ? 3 : 0)));
        lower = Vectors.of(rows, row -> isEquality(row) ? upper[row] : Double.NEGATIVE_INFINITY);
        wall = new double[] {Double.NaN, 1e30 * Math.max(1, Vectors.maxNorm(sizes)), 1e10}
                [random.nextInt(has(Feature.UNITS) || has(Feature.ROUND_VALUES) ? 2 : 3)];
    }

    private static double chance(Feature feature) {
        return switch (feature) {
            case LIMITS -> 0.6;
            case BOUNDS, UNITS -> 0.45;
            case BAD_START, ROUND_VALUES, TRADE_OFF, RESIDUALS, ROUGH -> 0.1;
            default -> 0.22;
        };
    }

    private void resolveConflicts(Predicate<Feature> isAllowed) {
        for (Feature needed : List.of(Feature.TRADE_OFF, Feature.RESIDUALS)) {
            if (isAllowed.test(needed)
                    && !isAllowed.test(Feature.ROUND_VALUES)
                    && !isAllowed.test(needed == Feature.TRADE_OFF ? Feature.RESIDUALS : Feature.LIMITS)) {
                features.add(needed);
            }
        }
        if (has(Feature.TRADE_OFF)) {
            features.remove(Feature.RESIDUALS);
        }
        if (has(Feature.ROUND_VALUES)) {
            features.removeAll(List.of(Feature.EQUALITY, Feature.RESIDUALS, Feature.RANDOM, Feature.ROUGH));
        }
        if (has(Feature.EQUALITY)) {
            features.remove(Feature.CHEAP_LIMIT);
        }
        if (has(Feature.RANDOM)) {
            features.remove(Feature.ROUGH);
        }
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    private double unit() {
        return has(Feature.UNITS) ? StrictMath.pow(10, random.nextInt(25) - 12) : 1;
    }

    private boolean isEquality(int row) {
        return row == 0 && has(Feature.EQUALITY);
    }

    private boolean isSlack(int row) {
        return has(Feature.LIMITS) && row == normals.length - 2;
    }

    private double[] hidden(double[] x) {
        return Vectors.of(n, i -> x[i] / units[i] - optimum[i]);
    }

    private double[] shown(IntToDoubleFunction y) {
        return Vectors.of(n, i -> units[i] * (optimum[i] + y.applyAsDouble(i)));
    }

    double[] start() {
        return shown(i -> start[i]);
    }

    Problem problem() {
        Problem.Builder problem = Problem.builder().start(start());
        if (has(Feature.BOUNDS) || has(Feature.TRADE_OFF)) {
            problem.bounds(shown(i -> -4), shown(i -> 5));
        }
        IntStream.range(0, integers).forEach(problem::integer);
        if (has(Feature.CHEAP_LIMIT)) {
            problem.constraint(Constraint.atMost(x -> sizes[0] * cheapLimit(x), 0));
        }
        return (has(Feature.RESIDUALS)
                        ? problem.residuals(this::call, lower, upper)
                        : problem.objectives(goals, this::call, lower, upper))
                .build();
    }

    /** Returns what must be at most 0, in units of y. */
    double cheapLimit(double[] x) {
        return has(Feature.CHEAP_LIMIT) ? Vectors.dot(normals[normals.length - 1], hidden(x)) : 0;
    }

    /** Returns the outputs without noise or failures. */
    double[] truth(double[] x) {
        double[] y = hidden(x);
        double bend = has(Feature.ROUND_VALUES) ? 0 : Vectors.dot(y, y) / 20;
        return Vectors.of(
                sizes.length,
                k -> sizes[k]
                        * (offsets[k]
                                + (k < goals
                                        ? goal(k, y)
                                        : Vectors.dot(normals[k - goals], y)
                                                + (isEquality(k - goals) ? y[0] * y[0] / 50 : bend))));
    }

    private double goal(int k, double[] y) {
        if (has(Feature.RESIDUALS)) {
            return k < n ? Math.sqrt(weights[k]) * y[k] : 1;
        }
        return Vectors.dot(slope, y) + Vectors.sum(Vectors.of(n, i -> weights[i] * Vectors.square(y[i] + k)));
    }

    /** Returns the true gap of the first objective, in units of y. */
    double gap(double[] x) {
        double[] y = hidden(x);
        return Vectors.dot(slope, y) + Vectors.sum(Vectors.of(n, i -> weights[i] * y[i] * y[i]));
    }

    private double[] call(double[] x) {
        double[] y = hidden(x);
        Random ofPlace = new Random(Arrays.hashCode(x) * 0x9E3779B97F4A7C15L);
        double[] truth = truth(x);
        double[] outputs = Vectors.of(
                truth.length, k -> truth[k] + levels[k] * (has(Feature.RANDOM) ? random : ofPlace).nextGaussian());
        outputs = has(Feature.PRINTED) && Vectors.isFinite(outputs) ? Printed.all(5, outputs) : outputs;
        if (has(Feature.WALL) && Vectors.dot(y, start) < -Vectors.norm(start)) {
            Arrays.fill(outputs, wall);
        }
        if ((has(Feature.FAILURES) && ofPlace.nextInt(10) == 0 && Vectors.maxNorm(y) > 0)
                || (has(Feature.BAD_START) && y[0] / start[0] > 1 - 1e-9)) {
            Arrays.fill(outputs, Double.NaN);
        }
        calls.add(new Call(x.clone(), outputs.clone()));
        return outputs;
    }
}
