package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.study.Driver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How outputs change with each variable at the answer, as far as the evaluations already made can tell. */
final class Dependence {
    /**
     * One output's dependence on one variable.
     *
     * @param slope in the output's units for each of the variable's; 0 if it is negligible, and NaN if it is not known
     * @param share its effect over the range that was explored, as a share of the output's largest
     */
    record Effect(double slope, double share) {}

    /** The work grows as the cube of the points, and this many pin down a quadratic in a dozen variables. */
    private static final int POINTS = 150;

    /** Beyond this, those points would not determine a gradient, and nobody would read the table. */
    private static final int MOST_VARIABLES = 50;

    /** A slope is given if its deviation is at most this share of it. */
    private static final double KNOWN = 0.1;

    /** An effect that is surely below this share of the largest is given as none. */
    private static final double NEGLIGIBLE = 0.02;

    /** The places of the variables that have slopes. */
    final int[] variables;

    private final ProblemFile file;
    private final Evaluation centre;
    private final double[] spreads;
    private final List<Evaluation> near;

    Dependence(ProblemFile file, Evaluation centre, List<Evaluation> evaluations) {
        this.file = file;
        this.centre = centre;
        int[] free = IntStream.range(0, file.variables.size())
                .filter(j -> !file.variables.get(j).isFixed()
                        && !file.variables.get(j).isCategorical())
                .toArray();
        variables = free.length <= MOST_VARIABLES ? free : new int[0];
        Set<List<Double>> seen = new HashSet<>();
        List<Evaluation> usable = Stream.concat(Stream.of(centre), evaluations.stream())
                .filter(other -> !other.failed() && isComparable(other) && seen.add(Driver.key(other.point())))
                .toList();
        spreads = new double[variables.length];
        for (Evaluation other : usable) {
            double[] offsets = offsets(other);
            Arrays.setAll(spreads, k -> Math.max(spreads[k], Math.abs(offsets[k])));
        }
        List<Evaluation> sorted = usable.stream()
                .map(other -> Map.entry(
                        other, Arrays.stream(scaled(other)).map(d -> d * d).reduce(0, Double::sum)))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        // Evenly by rank, since the nearest alone may differ by less than the output's last digit.
        int count = Math.min(POINTS, sorted.size());
        near = IntStream.range(0, count)
                .mapToObj(k -> sorted.get((int) ((long) k * sorted.size() / count)))
                .toList();
    }

    /** Whether it has the centre's categories and fixed values. */
    private boolean isComparable(Evaluation other) {
        double[] x = other.point();
        double[] c = centre.point();
        return IntStream.range(0, x.length).allMatch(j -> {
            Variable variable = file.variables.get(j);
            return (variable.isFixed() || variable.isCategorical())
                    ? x[j] == c[j]
                    : (!variable.logarithmic() || x[j] > 0);
        });
    }

    private double[] offsets(Evaluation other) {
        double[] x = other.point();
        double[] c = centre.point();
        return Arrays.stream(variables)
                .mapToDouble(j -> file.variables.get(j).logarithmic() ? StrictMath.log(x[j] / c[j]) : x[j] - c[j])
                .toArray();
    }

    private double[] scaled(Evaluation other) {
        double[] offsets = offsets(other);
        Arrays.setAll(offsets, k -> spreads[k] > 0 ? offsets[k] / spreads[k] : 0);
        return offsets;
    }

    /** For each of a function's entries, its effects in the order of {@link #variables}. */
    List<List<Effect>> of(Function<Evaluation, double[]> function) {
        return gradients(function).stream().map(this::effects).toList();
    }

    /** The best guess of each entry's slopes, however uncertain. */
    double[][] jacobian(Function<Evaluation, double[]> function) {
        return gradients(function).stream()
                .map(gradient -> IntStream.range(0, variables.length)
                        .mapToDouble(k -> inOwnUnits(gradient.slopes()[k], k))
                        .toArray())
                .toArray(double[][]::new);
    }

    private List<Slopes.Gradient> gradients(Function<Evaluation, double[]> function) {
        double[] atCentre = function.apply(centre);
        List<double[]> values = near.stream().map(function).toList();
        // An earlier run may not have kept every output, so entries are fitted together where they have the same
        // points.
        Map<List<Integer>, List<Integer>> groups = IntStream.range(0, atCentre.length)
                .boxed()
                .collect(Collectors.groupingBy(entry -> IntStream.range(0, near.size())
                        .filter(i -> Double.isFinite(values.get(i)[entry] - atCentre[entry]))
                        .boxed()
                        .toList()));
        double[] unknown =
                DoubleStream.generate(() -> Double.NaN).limit(variables.length).toArray();
        Slopes.Gradient[] gradients = new Slopes.Gradient[atCentre.length];
        Arrays.fill(gradients, new Slopes.Gradient(unknown, unknown));
        groups.forEach((points, entries) -> {
            if (variables.length > 0 && points.size() >= variables.length + 3) { // A plane, and two points to test it.
                List<Slopes.Gradient> fitted = Slopes.of(
                        points.stream().map(i -> scaled(near.get(i))).toArray(double[][]::new),
                        entries.stream()
                                .map(entry -> points.stream()
                                        .mapToDouble(i -> values.get(i)[entry] - atCentre[entry])
                                        .toArray())
                                .toList());
                IntStream.range(0, entries.size()).forEach(k -> gradients[entries.get(k)] = fitted.get(k));
            }
        });
        return List.of(gradients);
    }

    private List<Effect> effects(Slopes.Gradient gradient) {
        double largest = Arrays.stream(gradient.slopes()).map(Math::abs).max().orElse(0);
        List<Effect> effects = new ArrayList<>();
        for (int k = 0; k < variables.length; k++) {
            double slope = gradient.slopes()[k];
            double error = gradient.errors()[k];
            if (spreads[k] > 0 && error < KNOWN * Math.abs(slope) && Math.abs(slope) > KNOWN * NEGLIGIBLE * largest) {
                effects.add(new Effect(inOwnUnits(slope, k), slope / largest));
            } else {
                boolean negligible = spreads[k] > 0 && Math.abs(slope) + 2 * error <= NEGLIGIBLE * largest;
                effects.add(new Effect(negligible ? 0 : Double.NaN, 0));
            }
        }
        return effects;
    }

    private double inOwnUnits(double slope, int k) {
        int j = variables[k];
        return slope / spreads[k] / (file.variables.get(j).logarithmic() ? centre.point()[j] : 1);
    }
}
