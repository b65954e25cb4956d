package dev.chorda.cli.problemfile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column of measurements, and the simulated values that the objective compares with it.
 *
 * @param abscissa what both are drawn against: the first argument of interp, or else the number of the reading
 */
public record Overlay(String measurement, String abscissa, double[] at, double[] measured, double[] simulated) {
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_.]*+";
    private static final String OPERAND = "(interp\\((?:[^()]|\\([^()]*+\\))*+\\)|" + NAME + ")";

    /** A difference of two operands, or the two arguments of a score. */
    private static final Pattern COMPARISON = Pattern.compile("(?:^|(?<=[(\\[,]))" + OPERAND + "-" + OPERAND
            + "(?=$|[)\\],])" + "|(?:rmse|nse|kge)\\(" + OPERAND + "," + OPERAND + "\\)");

    private static final Pattern FIRST_ARGUMENT = Pattern.compile("interp\\(([^,()]++),");

    /** Finds those of a file's objectives, given the values of the variables and the outputs at one design. */
    public static List<Overlay> of(ProblemFile file, double[] x, Map<String, double[]> outputs) {
        Map<String, double[]> values = file.valuesAt(x);
        values.putAll(outputs);
        return file.goals.stream()
                .flatMap(goal -> Stream.concat(
                        Stream.of(goal.formula()),
                        file.namesIn(goal.formula()).stream().sorted().map(file.vocabulary::textOf)))
                .distinct()
                .flatMap(text -> COMPARISON.matcher(text.replaceAll("\\s", "")).results())
                .flatMap(match -> {
                    int first = match.group(1) == null ? 3 : 1;
                    boolean dataComeFirst = file.vocabulary.isData(match.group(first));
                    return of(
                            file.vocabulary,
                            match.group(dataComeFirst ? first : first + 1),
                            match.group(dataComeFirst ? first + 1 : first),
                            values)
                            .stream();
                })
                .toList();
    }

    private static Optional<Overlay> of(
            Vocabulary vocabulary, String data, String simulation, Map<String, double[]> values) {
        if (!vocabulary.isData(data) || vocabulary.isData(simulation)) {
            return Optional.empty();
        }
        Matcher interp = FIRST_ARGUMENT.matcher((vocabulary.textOf(simulation) + simulation).replaceAll("\\s", ""));
        String abscissa = interp.lookingAt() ? interp.group(1) : "";
        // Times 0, the pair leaves out of each vector the entries at which a reading is missing.
        Function<String, double[]> aligned = formula ->
                vocabulary.formulas.valueOf("(" + formula + ") + 0 * (" + data + " - " + simulation + ")", values);
        try {
            double[] measured = aligned.apply(data);
            double[] at = abscissa.isEmpty()
                    ? IntStream.rangeClosed(1, measured.length).asDoubleStream().toArray()
                    : aligned.apply(abscissa);
            return Optional.of(new Overlay(
                    data, abscissa.isEmpty() ? "reading" : abscissa, at, measured, aligned.apply(simulation)));
        } catch (IllegalArgumentException outputsNotKept) {
            return Optional.empty();
        }
    }
}
