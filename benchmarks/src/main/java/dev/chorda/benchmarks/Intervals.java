package dev.chorda.benchmarks;

import dev.chorda.difference.Derivative;
import dev.chorda.difference.Differentiator;
import dev.chorda.difference.Scheme;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.analysis.differentiation.UnivariateDerivative2;

/** The adaptive interval beside the best fixed one, and beside Tables B.5 to B.10 of Xuan (2023). */
public final class Intervals {
    private static final int SEEDS = 41;

    /** A scheme with its points and weights, for fixed steps. */
    private record Rule(Scheme scheme, double[] shifts, double... weights) {
        int order() {
            return scheme == Scheme.SECOND_CENTRAL ? 2 : 1;
        }
    }

    private static final Map<String, Rule> RULES = Map.of(
            "FD", new Rule(Scheme.FORWARD, new double[] {0, 1}, -1, 1),
            "CD", new Rule(Scheme.CENTRAL, new double[] {-1, 1}, -0.5, 0.5),
            "FD_3P", new Rule(Scheme.FORWARD_3_POINT, new double[] {0, 1, 2}, -1.5, 2, -0.5),
            "FD_4P", new Rule(Scheme.FORWARD_4_POINT, new double[] {0, 1, 2, 3}, -11.0 / 6, 3, -1.5, 1.0 / 3),
            "CD_4P",
                    new Rule(
                            Scheme.CENTRAL_4_POINT,
                            new double[] {-2, -1, 1, 2},
                            1.0 / 12,
                            -2.0 / 3,
                            2.0 / 3,
                            -1.0 / 12),
            "L2_CD", new Rule(Scheme.SECOND_CENTRAL, new double[] {-1, 0, 1}, 1, -2, 1));

    /** A function at a point, under uniform noise of this bound. */
    private record Case(UnaryOperator<UnivariateDerivative2> function, double point, double bound, Rule rule) {
        double value(double t) {
            return function.apply(new UnivariateDerivative2(t, 1, 0)).getValue();
        }

        double exact() {
            return function.apply(new UnivariateDerivative2(point, 1, 0)).getDerivative(rule.order());
        }

        Derivative adaptive(int seed, boolean told) {
            Random random = new Random(1_000_003L * seed + Double.hashCode(bound));
            DoubleUnaryOperator noisy = t -> value(t) + bound * (2 * random.nextDouble() - 1);
            Differentiator.Builder builder = Differentiator.builder().scheme(rule.scheme);
            return (told ? builder.noiseLevel(bound / Math.sqrt(3)) : builder)
                    .build()
                    .derivative(noisy, point);
        }

        /** Returns the truncation error and the deviation of the noise's part, together. */
        double rootMeanSquareError(double step) {
            double sum = 0;
            double squares = 0;
            for (int j = 0; j < rule.shifts.length; j++) {
                sum += rule.weights[j] * value(point + step * rule.shifts[j]);
                squares += rule.weights[j] * rule.weights[j];
            }
            double power = StrictMath.pow(step, rule.order());
            return StrictMath.hypot(sum / power - exact(), bound * Math.sqrt(squares / 3) / power);
        }
    }

    private Intervals() {}

    /** Takes the path of the tables as CSV, or nothing for the first part alone. */
    public static void main(String[] arguments) throws IOException {
        besideFixedSteps();
        if (arguments.length > 0) {
            besideTables(Table.read(Path.of(arguments[0]), "id", "eps", "scheme", "method"));
        }
    }

    private static void besideFixedSteps() {
        List<UnaryOperator<UnivariateDerivative2>> functions = List.of(
                UnivariateDerivative2::cos,
                t -> t.multiply(10).exp().divide(2e4),
                t -> t.add(0.5).log(),
                t -> t.multiply(t).multiply(3).add(2).reciprocal(),
                t -> t.multiply(0.01).sin().add(t.multiply(0.02).cos()));
        System.out.println("root-mean-square error over that of the best fixed step; noise 1e-12 to 1e-3, not told");
        for (String name : RULES.keySet().stream().sorted().toList()) {
            List<Double> ratios = new ArrayList<>();
            List<Double> toFirstDip = new ArrayList<>();
            for (UnaryOperator<UnivariateDerivative2> function : functions) {
                for (int decade = -12; decade <= -3; decade++) {
                    Case test = new Case(
                            function,
                            1,
                            Math.sqrt(3) * StrictMath.pow(10, decade),
                            Objects.requireNonNull(RULES.get(name)));
                    double[] errors = DoubleStream.iterate(1e-8, h -> h < 1e3, h -> 1.02 * h)
                            .map(test::rootMeanSquareError)
                            .filter(Double::isFinite)
                            .toArray();
                    double squares = 0;
                    for (int seed = 0; seed < SEEDS; seed++) {
                        squares += StrictMath.pow(test.adaptive(seed, false).value() - test.exact(), 2);
                    }
                    ratios.add(Math.sqrt(squares / SEEDS)
                            / DoubleStream.of(errors).min().orElseThrow());
                    toFirstDip.add(Math.sqrt(squares / SEEDS) / firstDip(errors));
                }
            }
            System.out.printf(
                    Locale.ROOT,
                    "  %-6s median %.2f, largest %.2f, within 3 in %d of %d; against the first dip, largest %.2f%n",
                    name,
                    median(ratios),
                    ratios.stream().mapToDouble(r -> r).max().orElseThrow(),
                    ratios.stream().filter(r -> r <= 3).count(),
                    ratios.size(),
                    toFirstDip.stream().mapToDouble(r -> r).max().orElseThrow());
        }
    }

    /** Far beyond the first dip, a chord can happen to be parallel to the tangent, which no method could know. */
    private static double firstDip(double[] errors) {
        double lowest = errors[0];
        for (int k = 1; k < errors.length && errors[k] < 2 * lowest; k++) {
            lowest = Math.min(lowest, errors[k]);
        }
        return lowest;
    }

    /** Ours are geometric means over seeds, since a table has one draw. An error printed as zero is left out. */
    private static void besideTables(Table table) throws IOException {
        List<Double> costs = new ArrayList<>();
        List<Double> errors = new ArrayList<>();
        int cases = 0;
        int failures = 0;
        for (Table.Row row : table.rows()) {
            if (!row.text("method").equals("adaptive")) {
                continue;
            }
            Case test = new Case(
                    function(
                            row.text("id"),
                            row.number("a").orElse(1),
                            row.number("b").orElse(1)),
                    row.number("t").orElseThrow(),
                    row.number("eps").orElseThrow(),
                    Objects.requireNonNull(RULES.get(row.text("scheme"))));
            List<Double> cost = new ArrayList<>();
            List<Double> error = new ArrayList<>();
            for (int seed = 0; seed < SEEDS; seed++) {
                Derivative found = test.adaptive(seed, true);
                failures += Double.isFinite(found.value()) ? 0 : 1;
                // The tables count the value at the point only where the scheme uses it.
                boolean usesCentre = DoubleStream.of(test.rule.shifts).anyMatch(shift -> shift == 0);
                cost.add(found.evaluations() - (usesCentre ? 0.0 : 1.0));
                error.add(Math.abs(found.value() - test.exact()) / Math.abs(test.exact()));
            }
            cases++;
            row.number("evals").ifPresent(theirs -> costs.add(geometricMean(cost) / theirs));
            double theirs = row.number("relative_error").orElse(0);
            if (theirs > 0 && Double.isFinite(StrictMath.log(geometricMean(error)))) {
                errors.add(geometricMean(error) / theirs);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%d cases of the tables, %d failures; geometric means of ours over theirs: evaluations %.2f (%d cases), error %.2f (%d cases)%n",
                cases,
                failures,
                geometricMean(costs),
                costs.size(),
                geometricMean(errors),
                errors.size());
    }

    private static UnaryOperator<UnivariateDerivative2> function(String formula, double a, double b) {
        return switch (formula) {
            case "cos(t)" -> UnivariateDerivative2::cos;
            case "sin(t)" -> UnivariateDerivative2::sin;
            case "a*sin(b*t)" -> t -> t.multiply(b).sin().multiply(a);
            case "a*(exp(b*t)-1)" -> t -> t.multiply(b).expm1().multiply(a);
            case "(exp(t)-1)^2" -> t -> t.expm1().multiply(t.expm1());
            case "exp(100*t)" -> t -> t.multiply(100).exp();
            case "t^4+3*t^2-10*t" ->
                t -> t.multiply(t).add(3).multiply(t).subtract(10).multiply(t);
            case "10000*t^3+0.01*t^2+5*t" ->
                t -> t.multiply(1e4).add(0.01).multiply(t).add(5).multiply(t);
            default -> throw new IllegalArgumentException("the table has an unknown function, " + formula);
        };
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    private static double geometricMean(List<Double> values) {
        return StrictMath.exp(
                values.stream().mapToDouble(StrictMath::log).average().orElseThrow());
    }
}
