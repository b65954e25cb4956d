package dev.chorda.cli.problemfile;

import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.simulator.Format;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values that a variable's formats can print. The program sees no others, so the variable takes no others.
 *
 * <p>Most such variables stay continuous to the method, and are rounded wherever they are shown. One becomes discrete
 * if its values are few, or if a formula reads it, since that formula must be of the value that the program saw.
 */
final class Grid {
    /** With more values than this, a method that takes the variable to be continuous needs fewer evaluations. */
    private static final int FEW_VALUES = 200;

    /** A format that prints a bound or the start as 0 must at least leave this many values. */
    private static final int ENOUGH_BESIDE_ZERO = 100;

    private static final int LONGEST_LIST = 100_000;

    /** A rounding below this share of a value is within the tolerance of any limit. */
    private static final double FINE = 1e-6;

    /** What adding up steps in binary may leave. */
    private static final double EXACT = 1e-12;

    private final Variable variable;
    private final Settings table;

    /** Takes a variable that has formats, and its table. */
    Grid(Variable variable, Settings table) {
        this.variable = variable;
        this.table = table;
    }

    /** The variable with its start and bounds on the grid. */
    Variable fitted(boolean isInAFormula, RunTable run) {
        if (variable.isDiscrete()) {
            discreteValues()
                    .filter(value -> Math.abs(variable.seen(value) - value) > EXACT * Math.abs(value))
                    .findFirst()
                    .ifPresent(value -> {
                        throw tooCoarse(printing(value));
                    });
            return variable;
        }
        if (variable.isFixed()) {
            double seen = requireNonzero(variable.lower());
            return variable.within(seen, seen, seen);
        }
        Variable narrowed = narrowed();
        if (isFine(narrowed) || (!isInAFormula && count(narrowed) > FEW_VALUES)) {
            return narrowed;
        }
        Optional<Variable> discrete = run.takesDiscrete() ? discrete(narrowed) : Optional.empty();
        if (discrete.isEmpty() && isInAFormula) {
            throw table.error(
                    "",
                    "a formula reads " + variable.name() + ", but the program sees it rounded by " + formats()
                            + "; print seven digits or more, as %.6e does"
                            + (run.takesDiscrete() ? "" : ", or use the method auto"));
        }
        return discrete.orElse(narrowed);
    }

    /** If the start, the ends and the values next to them survive, so do all between. */
    private DoubleStream discreteValues() {
        if (variable.isFixed()) {
            return DoubleStream.of(variable.lower());
        }
        if (variable.values().length > 0) {
            return Arrays.stream(variable.values()).filter(this::isWithinBounds);
        }
        double step = Double.isNaN(variable.step()) ? 1 : variable.step();
        double origin = Double.isNaN(variable.step())
                ? 0
                : Double.isNaN(variable.start()) ? variable.lower() : variable.start();
        return DoubleStream.of(variable.start(), variable.lower(), variable.upper())
                .filter(Double::isFinite)
                .flatMap(value -> IntStream.rangeClosed(-2, 2)
                        .mapToDouble(k -> BigDecimal.valueOf(step)
                                .multiply(BigDecimal.valueOf(Math.rint((value - origin) / step) + k))
                                .add(BigDecimal.valueOf(origin))
                                .doubleValue()))
                .filter(this::isWithinBounds);
    }

    private boolean isWithinBounds(double value) {
        return variable.lower() <= value && value <= variable.upper();
    }

    private Variable narrowed() {
        double lower = inwards(variable.lower(), 1);
        double upper = inwards(variable.upper(), -1);
        if (!(lower < upper)) {
            throw tooCoarse("it can print " + (lower == upper ? "only one value" : "no value") + " within the bounds");
        }
        double start = variable.start();
        Variable narrowed = variable.within(
                Double.isNaN(start) ? start : Math.max(lower, Math.min(upper, variable.seen(start))), lower, upper);
        if (variable.logarithmic() || count(narrowed) < ENOUGH_BESIDE_ZERO) {
            DoubleStream.of(variable.lower(), variable.upper(), start)
                    .filter(Double::isFinite)
                    .forEach(this::requireNonzero);
        } else if (Double.isInfinite(upper - lower)) {
            requireNonzero(start);
        }
        return narrowed;
    }

    /** The nearest value of the grid that is not beyond a bound. */
    private double inwards(double bound, int side) {
        if (Double.isInfinite(bound)) {
            return bound;
        }
        double seen = variable.seen(bound);
        return side * (seen - bound) >= 0 ? seen : variable.seen(seen + side * unitAt(bound));
    }

    private double requireNonzero(double value) {
        if (value != 0 && variable.seen(value) == 0) {
            throw tooCoarse(printing(value));
        }
        return variable.seen(value);
    }

    /** The distance between the values near this one. */
    private double unitAt(double value) {
        int decimals = variable.formats().stream()
                .mapToInt(format -> format.decimalsOf(value))
                .min()
                .orElseThrow();
        return BigDecimal.ONE.scaleByPowerOfTen(-decimals).doubleValue();
    }

    private static double farthest(Variable narrowed) {
        return Math.max(Math.abs(narrowed.lower()), Math.abs(narrowed.upper()));
    }

    /** How many values it has, at their widest spacing. */
    private double count(Variable narrowed) {
        double width = narrowed.upper() - narrowed.lower();
        return Double.isInfinite(width) ? width : width / unitAt(farthest(narrowed)) + 1;
    }

    /** Judged at its smallest value, or if it may be 0, at a typical one. */
    private boolean isFine(Variable narrowed) {
        double least = narrowed.lower() > 0 ? narrowed.lower() : narrowed.upper() < 0 ? -narrowed.upper() : 0;
        double size = DoubleStream.of(least, Math.abs(narrowed.start()), farthest(narrowed), 1)
                .filter(value -> value > 0 && Double.isFinite(value))
                .findFirst()
                .orElseThrow();
        // Significant digits are the fewest, for their value, at a power of ten.
        double decade = StrictMath.pow(10, Math.floor(StrictMath.log10(size)));
        return unitAt(size) <= FINE * decade * (1 + EXACT);
    }

    /** The variable in steps or as a list, if either can hold its grid. */
    private Optional<Variable> discrete(Variable narrowed) {
        boolean isEven = variable.formats().stream().allMatch(Format::isFixedPoint);
        if (isEven && !variable.logarithmic()) {
            return Optional.of(narrowed.inSteps(unitAt(1)));
        }
        if (Double.isInfinite(narrowed.upper() - narrowed.lower())) {
            return Optional.empty();
        }
        if (narrowed.lower() > 0 || narrowed.upper() < 0) {
            double[] values = DoubleStream.iterate(narrowed.lower(), value -> value <= narrowed.upper(), this::next)
                    .limit(LONGEST_LIST + 1)
                    .toArray();
            if (values.length <= LONGEST_LIST) {
                return Optional.of(narrowed.amongValues(values));
            }
        }
        if (variable.logarithmic()) {
            return Optional.empty();
        }
        // The widest spacing is a multiple of every other, so its multiples can all be printed.
        double step = unitAt(farthest(narrowed));
        double anchor = Double.isNaN(narrowed.start()) ? (narrowed.lower() + narrowed.upper()) / 2 : narrowed.start();
        return DoubleStream.of(Math.rint(anchor / step), Math.floor(anchor / step), Math.ceil(anchor / step))
                .map(steps -> variable.seen(steps * step))
                .filter(this::isWithinBounds)
                .mapToObj(start -> narrowed.within(start, narrowed.lower(), narrowed.upper())
                        .inSteps(step))
                .findFirst();
    }

    /** Below 0 the spacing shrinks at a power of ten, so it is taken just above the value. */
    private double next(double value) {
        return variable.seen(value + unitAt(value + EXACT * Math.abs(value)));
    }

    private String printing(double value) {
        return "it prints " + Numbers.brief(value) + " as " + Numbers.brief(variable.seen(value));
    }

    private String formats() {
        return variable.formats().stream().map(Format::text).collect(Collectors.joining(" and "));
    }

    private IllegalArgumentException tooCoarse(String evidence) {
        return table.error(
                "",
                "the format " + formats() + " is too coarse for " + variable.name() + ": " + evidence
                        + "; give it more decimals, or use one such as %.6e");
    }
}
