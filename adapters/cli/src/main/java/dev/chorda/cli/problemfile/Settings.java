package dev.chorda.cli.problemfile;

import dev.chorda.cli.simulator.Program;
import dev.chorda.support.internal.Suggestions;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of a TOML file, with typed access. Every error names the file and the line. */
public final class Settings {
    static final int MAX_CHARACTERS = 1 << 20;

    private static final Set<String> FORMULA_KEYS =
            Set.of("expression", "residuals", "start", "lower", "upper", "equal", "scale", "deviation");

    /** The table's own key. */
    public final String name;

    private final Path file;
    private final TomlTable table;
    private final int line;

    /** Values that stand in place of the table's own. */
    private final Map<String, Object> replaced;

    private Settings(Path file, String name, TomlTable table, int line) {
        this(file, name, table, line, Map.of());
    }

    private Settings(Path file, String name, TomlTable table, int line, Map<String, Object> replaced) {
        this.replaced = replaced;
        this.file = file;
        this.name = name;
        this.table = table;
        this.line = line;
    }

    static Settings read(Path file) throws IOException {
        String text = TextFile.read(file);
        if (text.length() > MAX_CHARACTERS) {
            throw new IOException(file + " is longer than the limit of " + MAX_CHARACTERS + " characters");
        }
        TomlParseResult root;
        try {
            root = Toml.parse(text + "\n");
        } catch (StackOverflowError | AssertionError | RuntimeException e) {
            throw new IOException(file + " is not valid TOML, or is nested too deeply", e);
        }
        if (root.hasErrors()) {
            TomlParseError error = root.errors().get(0);
            String line =
                    text.lines().skip(error.position().line() - 1L).findFirst().orElse("");
            throw new IOException(file + ", line " + error.position().line() + ": " + error.getMessage() + hint(line));
        }
        return new Settings(file, "", root, 1);
    }

    private static String hint(String line) {
        if (line.matches(".*[\u201C\u201D\u2018\u2019\u00A0].*")) {
            return "; replace curly quotes and non-breaking spaces by plain ones";
        }
        if (line.contains("\\")) {
            return "; put text with backslashes in single quotes";
        }
        return line.matches("[^\\[]*=\\s*-?(\\d*,\\d|\\.\\d|\\d+\\.(\\D|$)).*")
                ? "; write a number with a point, and a digit on each side of it"
                : "";
    }

    /** Refuses any other key, so that a misspelt one is never ignored. */
    Settings allowing(String... known) {
        for (String key : keys()) {
            if (!List.of(known).contains(key)) {
                throw error(
                        key,
                        "unknown key '" + key + "'" + (name.isEmpty() ? "" : " under " + name) + "; "
                                + Suggestions.among(key, List.of(known)));
            }
        }
        return this;
    }

    public List<String> keys() {
        return table.keySet().stream()
                .sorted(Comparator.comparingInt(this::lineOf))
                .toList();
    }

    public boolean has(String key) {
        return value(key) != null;
    }

    public boolean is(String key, Class<?> type) {
        return type.isInstance(value(key));
    }

    boolean isListOf(String key, Class<?> type) {
        return value(key) instanceof TomlArray array && !array.isEmpty() && type.isInstance(array.get(0));
    }

    /** A table within this one; an empty one if it is absent. */
    public Settings table(String key) {
        return new Settings(
                file,
                key,
                get(key, TomlTable.class, "a table, such as [" + (name.isEmpty() ? "" : name + ".") + key + "]")
                        .orElseGet(() -> Toml.parse("")),
                lineOf(key));
    }

    /** This table as it holds for one entry of an array. */
    Settings entry(int place, Map<String, Object> own) {
        return new Settings(file, name + "[" + place + "]", table, line, own);
    }

    Settings with(Map<String, Object> own) {
        return new Settings(file, name, table, line, own);
    }

    /** The texts, at any depth, under the keys that may hold a formula. */
    Stream<String> formulaTexts() {
        return keys().stream()
                .flatMap(key -> is(key, TomlTable.class)
                        ? table(key).formulaTexts()
                        : is(key, String.class) && (name.equals("formulas") || FORMULA_KEYS.contains(key))
                                ? text(key).stream()
                                : Stream.empty());
    }

    /** The items of a list; none if the value is no list. */
    List<Object> items(String key) {
        return value(key) instanceof TomlArray array ? array.toList() : List.of();
    }

    /** The tables within a table, in the file's order. */
    List<Settings> tablesIn(String key) {
        Settings parent = table(key);
        return parent.keys().stream().map(parent::table).toList();
    }

    public Optional<String> text(String key) {
        return get(key, String.class, "text in quotes");
    }

    public boolean flag(String key) {
        return get(key, Boolean.class, "true or false, without quotes").orElse(false);
    }

    double number(String key, double ifAbsent) {
        Optional<Number> number = get(key, Number.class, "a number, without quotes");
        if (number.isPresent() && Double.isNaN(number.get().doubleValue())) {
            throw error(key, key + " is nan; give a number");
        }
        return number.map(Number::doubleValue).orElse(ifAbsent);
    }

    public double positive(String key, double ifAbsent) {
        double number = number(key, ifAbsent);
        if (has(key) && !(number > 0 && Double.isFinite(number))) {
            throw error(key, key + " must be a positive number");
        }
        return number;
    }

    public long whole(String key, long least, long most, long ifAbsent) {
        double number = number(key, (double) ifAbsent);
        if (number != Math.rint(number) || number < least || number > most) {
            throw error(key, key + " must be a whole number from " + least + " to " + most);
        }
        return value(key) instanceof Long exact ? exact : (long) number;
    }

    public List<String> texts(String key) {
        return list(key, String.class, "a list of texts in quotes, such as [\"a\", \"b\"]");
    }

    List<List<String>> listsOfTexts(String key) {
        String wanted = "a list of lists of texts in quotes, such as [[\"a\", \"b\"], [\"c\"]]";
        List<List<Object>> lists = list(key, TomlArray.class, wanted).stream()
                .map(TomlArray::toList)
                .toList();
        if (!lists.stream().flatMap(List::stream).allMatch(String.class::isInstance)) {
            throw error(key, key + " must be " + wanted);
        }
        return lists.stream()
                .map(items -> items.stream().map(String.class::cast).toList())
                .toList();
    }

    /** A file's name that must stay within an evaluation's directory. */
    String insideDirectory(String key, String name) {
        Path path = blaming(key, () -> Program.portable(name));
        if (path.getRoot() != null || path.startsWith("..") || path.toString().isEmpty()) {
            throw error(
                    key,
                    "'" + name + "' must lie within the evaluation's own directory; give a relative name without '..'");
        }
        return path.toString();
    }

    double[] numbers(String key) {
        return list(key, Number.class, "a list of numbers, such as [1, 2.5]").stream()
                .mapToDouble(Number::doubleValue)
                .toArray();
    }

    private <T> List<T> list(String key, Class<T> type, String wanted) {
        List<Object> items =
                get(key, TomlArray.class, wanted).map(TomlArray::toList).orElse(List.of());
        if (!items.stream().allMatch(type::isInstance)) {
            throw error(key, key + " must be " + wanted);
        }
        return items.stream().map(type::cast).toList();
    }

    private <T> Optional<T> get(String key, Class<T> type, String wanted) {
        if (has(key) && !is(key, type)) {
            throw error(key, key + " must be " + wanted);
        }
        return Optional.ofNullable(value(key)).map(type::cast);
    }

    private @Nullable Object value(String key) {
        return replaced.containsKey(key) ? replaced.get(key) : table.get(List.of(key));
    }

    /** Blames this key's line for an {@link IllegalArgumentException} from the action. */
    public <T> T blaming(String key, Supplier<T> action) {
        try {
            return action.get();
        } catch (IllegalArgumentException e) {
            throw error(key, String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    /** An error at a key's line, or at the table's if the key is absent. */
    public IllegalArgumentException error(String key, String cause) {
        return new IllegalArgumentException(file + ", line " + lineOf(key) + ": " + cause);
    }

    private int lineOf(String key) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        return position == null ? line : position.line();
    }
}
