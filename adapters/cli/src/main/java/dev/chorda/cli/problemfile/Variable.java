package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.simulator.Format;
import dev.chorda.support.internal.Suggestions;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * A {@code [variables.NAME]} table.
 *
 * @param start NaN for the middle of the bounds
 * @param scale NaN unless it is given
 * @param step NaN unless the variable moves in steps from its start
 * @param values empty unless the variable is one of a list of numbers
 * @param categories empty unless it is one of a list of names. Its value is then the place in that list
 * @param formats those of its placeholders
 */
public record Variable(
        String name,
        double start,
        double lower,
        double upper,
        double scale,
        boolean logarithmic,
        boolean integer,
        double step,
        double[] values,
        List<String> categories,
        List<Format> formats) {
    static Variable read(Settings table) {
        table.allowing(
                "start", "lower", "upper", "scale", "log", "fixed", "integer", "step", "values", "count", "deviation");
        if (table.isListOf("values", String.class)) {
            return categorical(table);
        }
        List<String> kinds = Stream.of("log", "integer", "step", "values")
                .filter(key -> table.is(key, Boolean.class) ? table.flag(key) : table.has(key))
                .toList();
        if (kinds.size() > 1 && !kinds.equals(List.of("integer", "step"))) {
            throw table.error(
                    kinds.get(1),
                    table.name + " cannot have both " + kinds.get(0) + " and " + kinds.get(1) + "; keep one");
        }
        double lower = table.number("lower", Double.NEGATIVE_INFINITY);
        double upper = table.number("upper", Double.POSITIVE_INFINITY);
        if (lower > upper) {
            throw table.error("lower", "the lower bound of " + table.name + " is above its upper bound; swap them");
        }
        double start = table.number("start", Double.NaN);
        boolean fixed = table.flag("fixed");
        boolean hasMiddle = (Double.isFinite(upper - lower) || table.has("values")) && !fixed;
        if (Double.isInfinite(start) || (Double.isNaN(start) && !hasMiddle)) {
            throw table.error(
                    "start",
                    table.name + " needs a finite start, such as start = 1.0" + (fixed ? "" : ", or both bounds"));
        }
        if (start < lower || start > upper) {
            throw table.error(
                    "start",
                    "the start of " + table.name + " is " + Numbers.brief(start)
                            + ", outside its bounds; move it to between " + Numbers.brief(lower) + " and "
                            + Numbers.brief(upper));
        }
        Variable variable = new Variable(
                table.name,
                start,
                fixed ? start : lower,
                fixed ? start : upper,
                table.positive("scale", Double.NaN),
                table.flag("log"),
                table.flag("integer"),
                table.positive("step", Double.NaN),
                Arrays.stream(table.numbers("values")).sorted().distinct().toArray(),
                List.of(),
                List.of());
        variable.checkKind(table);
        return variable;
    }

    private static Variable categorical(Settings table) {
        for (String key : List.of("lower", "upper", "scale", "log", "integer", "step")) {
            if (table.has(key)) {
                throw table.error(
                        key, "the values of " + table.name + " are names, which have no order; remove " + key);
            }
        }
        List<String> names = table.texts("values");
        if (names.stream().distinct().count() < names.size()
                || names.stream().anyMatch(name -> name.isBlank() || name.matches("(?s).*\\p{Cntrl}.*"))) {
            throw table.error("values", "the values of " + table.name + " must be distinct names, each on one line");
        }
        String first = table.text("start").orElse(names.get(0));
        double start = names.indexOf(first);
        if (start < 0) {
            throw table.error(
                    "start",
                    "the start of " + table.name + " is none of its values; " + Suggestions.among(first, names));
        }
        boolean fixed = table.flag("fixed");
        return new Variable(
                table.name,
                table.has("start") ? start : Double.NaN,
                fixed ? start : 0,
                fixed ? start : names.size() - 1,
                Double.NaN,
                false,
                false,
                Double.NaN,
                new double[0],
                names,
                List.of());
    }

    private void checkKind(Settings table) {
        boolean given = !Double.isNaN(start);
        if (logarithmic && !(given ? start > 0 && (lower >= 0 || Double.isInfinite(lower)) : lower > 0)) {
            throw table.error("log", name + " is on a log scale, so its start and lower bound must be positive");
        }
        if (integer && ((given && start != Math.rint(start)) || (table.has("step") && step != Math.rint(step)))) {
            throw table.error("start", name + " is an integer, so its start and any step must be whole numbers");
        }
        if (integer && !given && table.has("step") && lower != Math.rint(lower)) {
            throw table.error("lower", name + " is an integer, and steps from its lower bound; make that whole");
        }
        if (table.has("values")
                && (Arrays.stream(values).noneMatch(value -> given ? value == start : lower <= value && value <= upper)
                        || !Arrays.stream(values).allMatch(Double::isFinite))) {
            throw table.error(
                    "values",
                    "the values of " + name + " must be finite, and "
                            + (given ? "its start must be one of them" : "one must lie within its bounds"));
        }
    }

    Variable printedAs(Collection<Format> given) {
        return new Variable(
                name, start, lower, upper, scale, logarithmic, integer, step, values, categories, List.copyOf(given));
    }

    Variable within(double from, double least, double most) {
        return new Variable(name, from, least, most, scale, logarithmic, integer, step, values, categories, formats);
    }

    Variable inSteps(double unit) {
        return new Variable(name, start, lower, upper, scale, false, false, unit, values, categories, formats);
    }

    Variable amongValues(double[] list) {
        return new Variable(name, start, lower, upper, scale, false, false, step, list, categories, formats);
    }

    /** A value as the program sees it: one that all of its formats print as it is. */
    public double seen(double value) {
        double seen = value;
        for (Format format : formats) {
            seen = Double.isFinite(seen) ? format.rounded(seen) : seen;
        }
        return seen;
    }

    void restrict(Problem.Builder problem, int index) {
        if (logarithmic) {
            problem.logScale(index);
        } else if (!Double.isNaN(step)) {
            problem.stepped(index, step);
        } else if (integer) {
            problem.integer(index);
        } else if (values.length > 0) {
            problem.allowedValues(index, values);
        } else if (isCategorical()) {
            problem.categorical(index, categories.size());
        }
    }

    public boolean isCategorical() {
        return !categories.isEmpty();
    }

    public boolean isDiscrete() {
        return integer || !Double.isNaN(step) || values.length > 0 || isCategorical();
    }

    public boolean isFixed() {
        return lower == upper;
    }

    /** The least value that it can take. */
    public double least() {
        return Arrays.stream(values).filter(value -> value >= lower).min().orElse(lower);
    }

    public double greatest() {
        return Arrays.stream(values).filter(value -> value <= upper).max().orElse(upper);
    }

    /**
     * A category is its name. A whole value of a discrete variable has no point, since programs that read counts refuse
     * one.
     */
    public Object typed(double value) {
        if (isCategorical()) {
            return categories.get((int) value);
        }
        return isDiscrete() && value == Math.rint(value) && Math.abs(value) < 0x1p53
                ? (Object) (long) value
                : (Object) value;
    }
}
