package dev.chorda.internal.journal;

import dev.chorda.internal.run.Outputs;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a journal says of a run before its evaluations.
 *
 * @param method the method's name and seed
 * @param problem one line for each fact on which the evaluations depend: the caller's own, then the goal, then the
 *     variables and limits
 */
public record Header(String release, String method, List<String> problem, double[] start) {
    private static final String MINIMIZE = "minimize objective";
    private static final String MAXIMIZE = "maximize objective";
    private static final String FIT = "minimize residuals";

    /** Keeps each fact on one line. */
    public Header {
        problem =
                problem.stream().map(fact -> fact.replaceAll("\\p{Cntrl}", " ")).toList();
    }

    /** The fact that says what is done with the function's values. */
    public static String goal(Outputs outputs) {
        return outputs.residuals() ? FIT : outputs.maximize() ? MAXIMIZE : MINIMIZE;
    }

    /** The caller's own facts. */
    public List<String> description() {
        return problem.subList(0, placeOfGoal());
    }

    public boolean hasResiduals() {
        return fact(placeOfGoal()).equals(FIT);
    }

    private int placeOfGoal() {
        return Stream.of(MINIMIZE, MAXIMIZE, FIT).mapToInt(problem::lastIndexOf).reduce(0, Math::max);
    }

    String text() {
        StringBuilder text = new StringBuilder(Line.sealed(Line.RUN + release + " " + method));
        problem.forEach(fact -> text.append(Line.sealed(Line.PROBLEM + fact)));
        return text.append(Line.sealed(Line.START + Line.text(start))).toString();
    }

    /** The first fact in which a later run's problem differs from this one's. */
    public Optional<String> changeTo(Header later) {
        for (int k = 0; k < Math.max(problem.size(), later.problem.size()); k++) {
            if (!Line.agree(fact(k), later.fact(k))) {
                return Optional.of("it has '" + fact(k) + "' where there is now '" + later.fact(k) + "'");
            }
        }
        return Optional.empty();
    }

    private String fact(int index) {
        return index < problem.size() ? problem.get(index) : "";
    }
}
