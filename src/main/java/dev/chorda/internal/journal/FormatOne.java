package dev.chorda.internal.journal;

import dev.chorda.internal.problem.OutputMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Reads the headers of format 1, whose lines are all "problem" lines: the caller's own facts, then the goal, then the
 * variables and limits. That format kept no raw outputs of the command's simulators, but the value of the objective and
 * of each black-box constraint, and the command's facts say which formula each of those was.
 */
public final class FormatOne {
    private static final String FIT = "minimize residuals";
    private static final List<String> GOALS = List.of("minimize objective", "maximize objective", FIT);

    /** Stands before a formula's text to make it the name of a column. No name of an output begins so. */
    static final String FORMULA = "= ";

    private FormatOne() {}

    public static List<String> description(Header header) {
        return header.all(Header.PROBLEM).subList(0, placeOfGoal(header));
    }

    /** Returns the goal, the variables and the limits. */
    public static List<String> statement(Header header) {
        List<String> facts = header.all(Header.PROBLEM);
        return facts.subList(placeOfGoal(header), facts.size());
    }

    public static String goal(OutputMap outputs) {
        return outputs.residuals() ? FIT : GOALS.get(outputs.sign() < 0 ? 1 : 0);
    }

    public static boolean hasResiduals(Header header) {
        return statement(header).contains(FIT);
    }

    private static int placeOfGoal(Header header) {
        return GOALS.stream().mapToInt(header.all(Header.PROBLEM)::lastIndexOf).reduce(0, Math::max);
    }

    /** Returns the texts of the command's formulas. */
    public static List<String> formulas(Header header) {
        return starting(header, "formula ").stream()
                .map(rest -> rest.substring(rest.lastIndexOf(' ') + 1))
                .toList();
    }

    private static List<String> starting(Header header, String word) {
        return description(header).stream()
                .filter(fact -> fact.startsWith(word))
                .map(fact -> fact.substring(word.length()))
                .toList();
    }

    /** Returns what format 2 would have said of the simulator, given how the present problem describes it. */
    static Header upgraded(Header old, Header now) {
        List<String> lines = new ArrayList<>();
        if (now.all(Header.OUTPUT).isEmpty()) {
            description(old).forEach(fact -> lines.add(Header.SIMULATOR + " " + fact));
            now.all(Header.VARIABLE).forEach(name -> lines.add(Header.VARIABLE + " " + name));
            long constraints = statement(old).stream()
                    .filter(fact -> fact.startsWith("output "))
                    .count();
            lines.add(Header.LAYOUT + " " + layout(hasResiduals(old), 1, constraints));
            return new Header(old.release(), old.method(), lines, old.start());
        }
        // The command's facts of other kinds are new in format 2, so they cannot be held against the old run.
        Predicate<String> wasKept = fact -> fact.startsWith("command ") || fact.startsWith("template ");
        Stream.concat(
                        description(old).stream().filter(wasKept),
                        now.all(Header.SIMULATOR).stream().filter(wasKept.negate()))
                .forEach(fact -> lines.add(Header.SIMULATOR + " " + fact));
        for (String rest : starting(old, "name ")) { // Any step or values follow the name.
            lines.add(Header.VARIABLE + " " + knownName(rest, now.all(Header.VARIABLE)));
        }
        List<String> outputs = now.all(Header.OUTPUT).stream()
                .map(rest -> rest.substring(rest.indexOf(' ') + 1))
                .toList();
        for (String rest : starting(old, "read ")) {
            lines.add(Header.READING + " " + knownName(rest, outputs) + ": read " + rest);
        }
        if (hasResiduals(old)) {
            now.all(Header.OUTPUT).stream()
                    .filter(rest -> rest.endsWith(" residuals"))
                    .forEach(rest -> lines.add(Header.OUTPUT + " " + rest));
        } else {
            List<String> columns = new ArrayList<>(List.of("objective"));
            starting(old, "constraints ")
                    .forEach(names -> columns.addAll(split(names, outputs, starting(old, "formula "))));
            columns.forEach(name -> lines.add(Header.OUTPUT + " 1 " + column(old, name)));
        }
        return new Header(old.release(), old.method(), lines, old.start());
    }

    /** Returns how the outputs of a function without names are laid out. */
    public static String layout(boolean residuals, int objectives, long constraints) {
        return (residuals ? "residuals" : objectives == 1 ? "an objective" : objectives + " objectives") + " and "
                + constraints + " constraints";
    }

    private static String column(Header old, String name) {
        return starting(old, "formula " + name + " ").stream()
                .filter(text -> !text.contains(" "))
                .findFirst()
                .map(text -> FORMULA + text)
                .orElse(name);
    }

    /** Names may hold blanks, and only blanks were put between them. */
    private static List<String> split(String names, List<String> outputs, List<String> formulas) {
        List<String> known = Stream.concat(
                        outputs.stream(), formulas.stream().map(rest -> rest.substring(0, rest.lastIndexOf(' '))))
                .toList();
        List<String> parts = new ArrayList<>();
        for (String rest = names;
                !rest.isEmpty();
                rest = rest.substring(parts.get(parts.size() - 1).length()).stripLeading()) {
            parts.add(knownName(rest, known));
        }
        return parts;
    }

    /** Returns the longest known name with which a text begins, or else its first word. */
    private static String knownName(String text, List<String> known) {
        return known.stream()
                .filter(name -> !name.isEmpty() && (text + " ").startsWith(name + " "))
                .max(Comparator.comparingInt(String::length))
                .orElse(text.stripLeading().split(" ", -1)[0]);
    }
}
