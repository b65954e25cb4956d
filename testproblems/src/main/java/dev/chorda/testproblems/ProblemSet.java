package dev.chorda.testproblems;

import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The problems that a set file names.
 *
 * <p>A set file is a table with the columns {@code id} and {@code file} (a SIF file, relative to the set file), and
 * optionally {@code parameters} (such as {@code N=100;M=2}), {@code n} (checked against the file) and {@code fstar}.
 *
 * <pre>{@code
 * List<TestProblem> problems = ProblemSet.read(Path.of("sets/unconstrained.csv")).problems();
 * }</pre>
 */
public final class ProblemSet {
    private final List<TestProblem> problems = new ArrayList<>();
    private final Map<String, String> skipped = new LinkedHashMap<>();

    private ProblemSet() {}

    /** Reads every problem of a set file. */
    public static ProblemSet read(Path file) throws IOException {
        return read(file, id -> true);
    }

    /** Reads the problems of a set file whose ids pass a test. */
    public static ProblemSet read(Path file, Predicate<String> wanted) throws IOException {
        ProblemSet set = new ProblemSet();
        Set<String> ids = new HashSet<>();
        List<Table.Row> rows = Table.read(file, "id", "file").rows();
        if (rows.isEmpty()) {
            throw new IOException(file + " has a header, but no problems under it");
        }
        for (Table.Row row : rows) {
            String id = row.text("id");
            if (id.isEmpty() || row.text("file").isEmpty()) {
                throw row.error("each row needs an id and a file");
            }
            if (!ids.add(id)) {
                throw row.error("the id " + id + " is used twice; give each row its own");
            }
            if (wanted.test(id)) {
                set.add(file, id, row);
            }
        }
        return set;
    }

    /** The problems that could be read, in the file's order. */
    public List<TestProblem> problems() {
        return Collections.unmodifiableList(problems);
    }

    /** The ids of the problems that need external Fortran, each with the reader's message. */
    public Map<String, String> skipped() {
        return Collections.unmodifiableMap(skipped);
    }

    private void add(Path setFile, String id, Table.Row row) throws IOException {
        Map<String, String> parameters = parameters(row);
        TestProblem read;
        try {
            read = SifFile.read(setFile.resolveSibling(row.text("file").replace('\\', '/')), parameters);
        } catch (IOException | InvalidPathException e) {
            if (e instanceof ProblemFileException refusal && refusal.needsFortran()) {
                skipped.put(id, String.valueOf(e.getMessage()));
                return;
            }
            throw row.error(String.valueOf(e.getMessage()));
        }
        OptionalDouble n = row.number("n");
        if (n.isPresent() && n.getAsDouble() != read.dimension()) {
            throw row.error("n is " + row.text("n") + ", but the file has " + read.dimension()
                    + " variables with these parameters");
        }
        TestProblem.Builder problem = read.toBuilder().id(id);
        row.number("fstar").ifPresent(problem::optimalValue);
        problems.add(problem.build());
    }

    private static Map<String, String> parameters(Table.Row row) throws IOException {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String setting : row.text("parameters").split(";", -1)) {
            String[] sides = setting.split("=", -1);
            if (sides.length == 2 && !sides[1].isBlank()) {
                if (sides[1].strip().matches("[1-9]\\d{0,2},\\d{3}")) {
                    throw row.error("the parameter '" + setting
                            + "' may be thousands or a fraction; write it without the comma");
                }
                parameters.put(
                        sides[0].strip().toUpperCase(Locale.ROOT),
                        sides[1].strip().replace(',', '.'));
            } else if (!setting.isBlank()) {
                throw row.error("the parameter '" + setting + "' is not of the form NAME=value");
            }
        }
        return parameters;
    }
}
