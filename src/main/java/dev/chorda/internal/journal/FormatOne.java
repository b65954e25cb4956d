package dev.chorda.internal.journal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A header of format 1, whose lines are all "problem" lines: the caller's own facts, then the goal, then the variables
 * and limits. That format kept no raw outputs of the command's simulators, but the value of the objective and of each
 * black-box constraint, and the command's facts say which formula each of those was. It put only blanks between names
 * that may hold blanks themselves, so it takes the present problem's names to read them.
 */
final class FormatOne {
    private static final String FIT = "minimize residuals";
    private static final List<String> GOALS = List.of("minimize objective", "maximize objective", FIT);
    private static final Pattern VARIABLE = Pattern.compile("variable \\d+ (\\w+) at (\\S+) from (\\S+) to (\\S+)");
    private static final Pattern LIMIT = Pattern.compile("(?:output|constraint) from (\\S+) to (\\S+)");

    private final Header old;
    private final Header now;
    private final List<String> description;

    /** The goal, the variables and the limits. */
    private final List<String> statement;

    private final List<String> lines = new ArrayList<>();

    FormatOne(Header old, Header now) {
        this.old = old;
        this.now = now;
        List<String> facts = old.all(Header.PROBLEM);
        int placeOfGoal = GOALS.stream().mapToInt(facts::lastIndexOf).reduce(0, Math::max);
        description = facts.subList(0, placeOfGoal);
        statement = facts.subList(placeOfGoal, facts.size());
    }

    /** Returns what the present format would have said. */
    Header converted() {
        add(Header.REVISION, "0");
        add(Header.UNEXPLAINED, "failures");
        if (now.all(Header.OUTPUT).isEmpty()) {
            describeFunction();
        } else {
            describeSimulator();
            describeOutputs();
        }
        if (!asksAsNow()) {
            add(Header.PROBLEM, "the problem of release " + old.release());
        }
        List<String> asked = now.all(Header.PROBLEM);
        (asked.isEmpty() ? List.of("the goal: " + goal()) : asked).forEach(fact -> add(Header.PROBLEM, fact));
        return new Header(old.release(), old.method(), lines, old.start());
    }

    private void add(String word, String rest) {
        lines.add(word + " " + rest);
    }

    private String goal() {
        return statement.contains(FIT) ? "fit" : statement.contains(GOALS.get(1)) ? "maximize" : "minimize";
    }

    private void describeFunction() {
        description.forEach(fact -> add(Header.SIMULATOR, fact));
        now.all(Header.VARIABLE).forEach(name -> add(Header.VARIABLE, name));
        long constraints =
                statement.stream().filter(fact -> fact.startsWith("output ")).count();
        add(Header.LAYOUT, Header.layout(statement.contains(FIT), 1, constraints));
    }

    /** The command's facts of other kinds came later, so they cannot be held against the old run. */
    private void describeSimulator() {
        Predicate<String> wasKept = fact -> fact.startsWith("command ") || fact.startsWith("template ");
        Stream.concat(
                        description.stream().filter(wasKept),
                        now.all(Header.SIMULATOR).stream().filter(wasKept.negate()))
                .forEach(fact -> add(Header.SIMULATOR, fact));
        for (String rest : starting("name ")) { // Any step or values follow the name.
            add(Header.VARIABLE, knownName(rest, now.all(Header.VARIABLE)));
        }
    }

    private void describeOutputs() {
        List<String> outputs = now.all(Header.OUTPUT).stream()
                .map(rest -> rest.substring(rest.indexOf(' ') + 1))
                .toList();
        for (String rest : starting("read ")) {
            add(Header.READING, knownName(rest, outputs) + ": read " + rest);
        }
        if (statement.contains(FIT)) {
            now.all(Header.OUTPUT).stream()
                    .filter(rest -> rest.endsWith(" residuals"))
                    .forEach(rest -> add(Header.OUTPUT, rest));
            return;
        }
        add(Header.OUTPUT, "1 " + column("objective"));
        List<String> known = Stream.concat(
                        outputs.stream(),
                        starting("formula ").stream()
                                .map(rest -> rest.substring(0, Math.max(0, rest.lastIndexOf(' ')))))
                .toList();
        for (String names : starting("constraints ")) {
            for (String rest = names.stripLeading(); !rest.isEmpty(); ) {
                String name = knownName(rest, known);
                add(Header.OUTPUT, "1 " + column(name));
                rest = rest.substring(name.length()).stripLeading();
            }
        }
    }

    /** Returns whether the goal, the formulas, the variables and the limits are those of the present problem. */
    private boolean asksAsNow() {
        List<String> asked = now.all(Header.PROBLEM).stream()
                .filter(fact -> !fact.startsWith(Header.startOf("")))
                .toList();
        List<String> endings = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        for (String fact : statement) {
            Matcher variable = VARIABLE.matcher(fact);
            Matcher limit = LIMIT.matcher(fact);
            if (variable.matches()) {
                String kind = variable.group(1).equals("linear") ? "" : variable.group(1) + " and ";
                endings.add(": " + kind + range(variable.group(3), variable.group(4)));
                starts.add(Double.valueOf(variable.group(2)));
            } else if (limit.matches()) {
                endings.add(" " + range(limit.group(1), limit.group(2)));
            }
        }
        Set<String> words =
                asked.stream().flatMap(fact -> Stream.of(fact.split(" "))).collect(Collectors.toSet());
        return asked.size() == 1 + endings.size()
                && asked.get(0).startsWith("the goal: " + goal())
                && IntStream.range(0, endings.size())
                        .allMatch(k -> asked.get(k + 1).endsWith(endings.get(k)))
                && starts.equals(Trust.key(now.start()))
                && (now.all(Header.OUTPUT).isEmpty()
                        || starting("formula ").stream()
                                .allMatch(rest -> words.contains(rest.substring(rest.lastIndexOf(' ') + 1))));
    }

    private static String range(String lower, String upper) {
        return Header.range(Double.parseDouble(lower), Double.parseDouble(upper));
    }

    private List<String> starting(String word) {
        return description.stream()
                .filter(fact -> fact.startsWith(word))
                .map(fact -> fact.substring(word.length()))
                .toList();
    }

    private String column(String name) {
        return starting("formula " + name + " ").stream()
                .filter(text -> !text.contains(" "))
                .findFirst()
                .map(text -> Header.FORMULA + text)
                .orElse(name);
    }

    /** Returns the longest known name with which a text begins, or else its first word. */
    private static String knownName(String text, List<String> known) {
        return known.stream()
                .filter(name -> !name.isEmpty() && (text + " ").startsWith(name + " "))
                .max(Comparator.comparingInt(String::length))
                .orElse(text.stripLeading().split(" ", -1)[0]);
    }
}
