package dev.chorda.cli.problemfile;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.chorda.cli.simulator.Placeholders;
import dev.chorda.cli.simulator.Template;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A commented problem file for a command and its templates, which the user then completes. */
public final class Draft {
    private static final Pattern ENTRY = Pattern.compile("(.+)\\[([1-9]\\d{0,3})]");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+(?:\\[[1-9]\\d{0,3}])?");

    @SuppressWarnings("InlineFormatString") // It reads better apart.
    private static final String TEXT = """
            #:schema %s
            # Complete this file, try it with 'chorda check', and then run 'chorda solve'.

            [objective]
            command = %s
            %s# timeout = 600  # the seconds that one evaluation may take

            # By default the objective is the last line that the program prints: a number, or a JSON object with "objective".
            # pattern = 'mass = {number}'  # or else say where it stands
            # file = "results.txt"         # if that is in a file that the program writes
            # maximize = true

            [variables]
            # Give each a start, both bounds, or all three, as in { start = 40, lower = 5, upper = 100 }.
            # Add integer = true, log = true or values = [8, 10, 12] where that fits.
            %s
            # A limit on another output:
            # [constraints.stress]
            # pattern = 'stress = {number}'
            # upper = 250

            [run]
            budget = %d  # evaluations
            # workers = 4  # programs at once
            """;

    private final List<String> command;
    private final List<String> templates;

    /** The entries of each array, and 0 for a single variable. */
    private final Map<String, Integer> variables = new LinkedHashMap<>();

    /** Takes the templates by their paths from the problem file's directory. */
    public Draft(Path home, List<String> command, List<String> templates) throws IOException {
        this.command = command;
        this.templates = templates;
        List<String> texts = new ArrayList<>(command);
        for (String name : templates) {
            texts.add(Template.read(home.resolve(name)).text());
        }
        texts.stream()
                .flatMap(Placeholders::likelyNames)
                .filter(NAME.asMatchPredicate())
                .forEach(name -> {
                    Matcher entry = ENTRY.matcher(name);
                    boolean isEntry = entry.matches();
                    variables.merge(
                            isEntry ? entry.group(1) : name, isEntry ? Integer.parseInt(entry.group(2)) : 0, Math::max);
                });
        if (variables.isEmpty()) {
            throw new IOException(
                    "neither the command nor a template has a placeholder; write {width} where a variable belongs,"
                            + " and name each input file that has one with --template");
        }
    }

    public Set<String> variables() {
        return variables.keySet();
    }

    /** No variable gets a start, since one that is made up would run without a complaint. */
    public String text(String schema) {
        String lines = variables.entrySet().stream()
                .map(variable -> (variable.getKey().matches("\\w+") ? variable.getKey() : quoted(variable.getKey()))
                        + " = { " + (variable.getValue() > 0 ? "count = " + variable.getValue() + " " : "") + "}\n")
                .collect(Collectors.joining());
        int dimension = variables.values().stream()
                .mapToInt(count -> Math.max(1, count))
                .sum();
        return String.format(
                Locale.ROOT,
                TEXT,
                schema,
                list(command),
                templates.isEmpty() ? "" : "templates = " + list(templates) + "\n",
                lines,
                50 * (dimension + 1));
    }

    private static String list(List<String> texts) {
        return texts.stream().map(Draft::quoted).collect(Collectors.joining(", ", "[", "]"));
    }

    /** A JSON string is a TOML string too. */
    private static String quoted(String text) {
        return new TextNode(text).toString().replace("\u007F", "\\u007F");
    }
}
