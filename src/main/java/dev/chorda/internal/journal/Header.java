package dev.chorda.internal.journal;

import java.util.List;
import java.util.Optional;

/**
 * What a journal says of a run before its evaluations.
 *
 * @param method the method's name and seed
 * @param problem one line for each fact on which the evaluations depend
 */
public record Header(String release, String method, List<String> problem, double[] start) {
    /** Keeps each fact on one line. */
    public Header {
        problem =
                problem.stream().map(fact -> fact.replaceAll("\\p{Cntrl}", " ")).toList();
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
