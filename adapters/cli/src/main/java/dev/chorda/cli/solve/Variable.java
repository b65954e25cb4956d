package dev.chorda.cli.solve;

import dev.chorda.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A {@code [variables.NAME]} table.
 *
 * @param step NaN unless the variable moves in steps from its start
 * @param values empty unless the variable is one of a list
 */
record Variable(
        String name,
        double start,
        double lower,
        double upper,
        boolean logarithmic,
        boolean integer,
        double step,
        double[] values) {
    static Variable read(Settings table) {
        table.allowing("start", "lower", "upper", "log", "fixed", "integer", "step", "values");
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
        if (!Double.isFinite(start)) {
            throw table.error("start", table.name + " needs a finite start, such as start = 1.0");
        }
        if (start < lower || start > upper) {
            throw table.error(
                    "start",
                    "the start of " + table.name + " is " + Numbers.brief(start)
                            + ", outside its bounds; move it to between " + Numbers.brief(lower) + " and "
                            + Numbers.brief(upper));
        }
        boolean fixed = table.flag("fixed");
        Variable variable = new Variable(
                table.name,
                start,
                fixed ? start : lower,
                fixed ? start : upper,
                table.flag("log"),
                table.flag("integer"),
                table.positive("step", Double.NaN),
                Arrays.stream(table.numbers("values")).sorted().distinct().toArray());
        variable.checkKind(table);
        return variable;
    }

    private void checkKind(Settings table) {
        if (logarithmic && !(start > 0 && (lower >= 0 || Double.isInfinite(lower)))) {
            throw table.error("log", name + " is on a log scale, so its start and lower bound must be positive");
        }
        if (integer && (start != Math.rint(start) || (table.has("step") && step != Math.rint(step)))) {
            throw table.error("start", name + " is an integer, so its start and any step must be whole numbers");
        }
        if (table.has("values")
                && (Arrays.stream(values).noneMatch(value -> value == start)
                        || !Arrays.stream(values).allMatch(Double::isFinite))) {
            throw table.error("values", "the values of " + name + " must be finite, and its start must be one of them");
        }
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
        }
    }

    boolean isDiscrete() {
        return integer || !Double.isNaN(step) || values.length > 0;
    }

    /** A whole value of a discrete variable has no decimal point, since programs that read counts refuse one. */
    Number typed(double value) {
        return isDiscrete() && value == Math.rint(value) && Math.abs(value) < 0x1p53
                ? (Number) (long) value
                : (Number) value;
    }

    /** What the journal must know beyond the start and the bounds. */
    String fact() {
        return "name " + name + (Double.isNaN(step) ? "" : " step " + step)
                + Arrays.stream(values).mapToObj(value -> " " + value).collect(Collectors.joining());
    }
}
