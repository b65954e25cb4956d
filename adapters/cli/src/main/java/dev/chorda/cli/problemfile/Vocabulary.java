package dev.chorda.cli.problemfile;

import dev.chorda.Formulas;
import dev.chorda.cli.reading.Columns;
import dev.chorda.cli.simulator.Program;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The {@code [data.NAME]} and {@code [formulas]} tables: the names that a file gives to other things than variables and outputs. */
public final class Vocabulary {
    private static final Pattern PLAIN_NAME = Pattern.compile("(?!pi$)[\\p{L}_][\\p{L}\\p{N}_]*");
    private static final Pattern FAULT_WITHIN = Pattern.compile("in '([^']*)', ");

    public final Formulas formulas;

    /** What was read from each table, and what was left out. */
    public final List<String> notes = new ArrayList<>();

    /** How many readings are missing in each column that lacks any. */
    public final Map<String, Long> missing = new TreeMap<>();

    private final Settings definitions;
    private final Set<String> dataNames = new HashSet<>();

    /** Reads only the columns that some text of the file names, since the others may hold anything. */
    Vocabulary(Settings root, Path home) throws IOException {
        definitions = root.table("formulas");
        Formulas.Builder builder = Formulas.builder();
        for (String name : definitions.keys()) {
            requirePlain(definitions, name, name);
            builder.formula(
                    name,
                    definitions.is(name, Number.class)
                            ? Double.toString(definitions.number(name, 0))
                            : definitions.text(name).orElseThrow());
        }
        Formulas none = Formulas.builder().build();
        Set<String> words = root.formulaTexts()
                .flatMap(text -> none.namesIn(text).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (Settings table : root.tablesIn("data")) {
            requirePlain(table, "", table.name);
            read(table.allowing("file", "missing"), home, words, builder);
        }
        formulas = builder.build();
        names().forEach(name -> blaming(definitions, name, () -> formulas.namesIn(name)));
    }

    private static void requirePlain(Settings table, String key, String name) {
        if (!PLAIN_NAME.matcher(name).matches()) {
            throw table.error(
                    key,
                    "no formula could name '" + name
                            + "'; use letters, digits and _, begin with a letter, and avoid pi");
        }
    }

    private void read(Settings table, Path home, Set<String> words, Formulas.Builder builder) throws IOException {
        String given = table.text("file")
                .orElseThrow(() -> table.error("", table.name + " needs a file, such as file = \"observed.csv\""));
        Path path = table.blaming("file", () -> home.resolve(Program.portable(given)));
        if (!Files.exists(path)) {
            throw table.error("file", path + " does not exist; paths are relative to the problem file");
        }
        String prefix = table.name + ".";
        List<String> wanted = words.stream()
                .filter(word -> word.startsWith(prefix))
                .map(word -> word.substring(prefix.length()))
                .toList();
        if (wanted.isEmpty()) {
            notes.add("note: no formula names a column of " + table.name + ", as " + prefix + "time would");
            return;
        }
        Set<Double> marks = (table.is("missing", Number.class)
                        ? DoubleStream.of(table.number("missing", 0))
                        : Arrays.stream(table.numbers("missing")))
                .boxed()
                .collect(Collectors.toSet());
        Columns columns = new Columns(path, TextFile.read(path), wanted);
        for (String column : wanted) {
            double[] values = Arrays.stream(columns.of(column))
                    .map(value -> marks.contains(value) ? Double.NaN : value)
                    .toArray();
            builder.data(prefix + column, values);
            dataNames.add(prefix + column);
            long gaps = Arrays.stream(values).filter(Double::isNaN).count();
            if (gaps > 0) {
                missing.put(prefix + column, gaps);
                notes.add("note: " + gaps + " of the " + values.length + " readings of " + prefix + column
                        + (gaps == 1 ? " is" : " are") + " missing, and left out");
            }
        }
    }

    /** Those of the formulas. */
    List<String> names() {
        return definitions.keys();
    }

    public boolean hasData() {
        return !dataNames.isEmpty();
    }

    boolean isData(String name) {
        return dataNames.contains(name);
    }

    /** The text of a named formula; empty for any other name. */
    String textOf(String name) {
        return definitions.is(name, String.class) ? definitions.text(name).orElseThrow() : "";
    }

    boolean has(String name) {
        return definitions.has(name) || dataNames.contains(name);
    }

    IllegalArgumentException error(String formula, String cause) {
        return definitions.error(formula, cause);
    }

    /** The value of a key that is a formula of data and named formulas; nothing if it names none of those. */
    Optional<double[]> constant(Settings table, String key) {
        String text = table.text(key).orElseThrow();
        Set<String> named = formulas.namesIn(text);
        if (named.stream().noneMatch(this::has)) {
            return Optional.empty();
        }
        named.stream().filter(missing::containsKey).findFirst().ifPresent(column -> {
            throw table.error(key, key + " needs every reading of " + column + ", and some are missing");
        });
        return Optional.of(blaming(table, key, () -> formulas.valueOf(text, Map.of())));
    }

    /** Blames a fault in a formula on the line of the named one in which it lies, or else on this key's. */
    <T> T blaming(Settings table, String key, Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            String fault = String.valueOf(e.getMessage());
            Matcher within = FAULT_WITHIN.matcher(fault);
            throw within.lookingAt() && definitions.has(within.group(1))
                    ? error(within.group(1), fault)
                    : table.error(key, fault);
        }
    }
}
