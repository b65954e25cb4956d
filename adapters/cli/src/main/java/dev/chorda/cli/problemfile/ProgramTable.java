package dev.chorda.cli.problemfile;

import dev.chorda.cli.simulator.Launch;
import dev.chorda.cli.simulator.Placeholders;
import dev.chorda.cli.simulator.Program;
import dev.chorda.cli.simulator.Template;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.TomlTable;

/** The keys of {@code [objective]} that say how to run the simulator. */
public final class ProgramTable {
    static final List<String> KEYS =
            List.of("command", "commands", "timeout", "directory", "templates", "files", "stdin");

    /** A deck in a language that has braces of its own may have hundreds. */
    private static final int MOST_LOOKALIKES = 8;

    public final Program program;

    /** The placeholders that are named formulas, or entries of those. */
    final List<String> derived;

    private final Settings table;
    private final Path home;
    private final List<String> variables;

    /** The key that holds the command, or several. */
    private final String commandKey;

    /** The variables that are in no placeholder. */
    private final List<String> unused;

    ProgramTable(
            Settings table,
            Path home,
            Set<String> outputFiles,
            List<String> variables,
            Function<String, Set<String>> namesIn,
            Predicate<String> isFormula)
            throws IOException {
        this.table = table;
        this.home = home;
        this.variables = variables;
        commandKey = table.has("commands") ? "commands" : "command";
        Map<String, Template> templates = templates();
        List<String> copies = new ArrayList<>();
        for (String name : table.texts("files")) {
            existing("files", name);
            copies.add(table.insideDirectory("files", name));
        }
        String stdin = table.text("stdin")
                .map(name -> table.insideDirectory("stdin", name))
                .orElse("");
        if (!stdin.isEmpty()
                && !templates.containsKey(stdin)
                && copies.stream().noneMatch(Path.of(stdin)::startsWith)) {
            throw table.error("stdin", "stdin names " + stdin + ", so list that under templates or files too");
        }
        boolean isIsolated =
                !templates.isEmpty() || !copies.isEmpty() || !outputFiles.isEmpty() || table.has("commands");
        program = new Program(
                home,
                directory(isIsolated),
                commands(),
                templates,
                copies,
                stdin,
                outputFiles,
                isIsolated,
                table.positive("timeout", Double.POSITIVE_INFINITY));
        Set<String> named =
                program.texts().flatMap(Placeholders::names).collect(Collectors.toCollection(LinkedHashSet::new));
        derived = named.stream()
                .filter(name -> !variables.contains(name) && isFormula.test(name.replaceFirst("\\[\\d+]$", "")))
                .toList();
        Set<String> read =
                derived.stream().flatMap(name -> namesIn.apply(name).stream()).collect(Collectors.toSet());
        unused = variables.stream()
                .filter(name -> !named.contains(name) && !read.contains(name))
                .toList();
        checkPlaceholders();
    }

    private Map<String, Template> templates() throws IOException {
        Map<String, Template> templates = new LinkedHashMap<>();
        Settings renamed = table.is("templates", TomlTable.class) ? table.table("templates") : null;
        for (String name : renamed != null ? renamed.keys() : table.texts("templates")) {
            Path source =
                    existing("templates", renamed != null ? renamed.text(name).orElseThrow() : name);
            String target = renamed != null
                    ? table.insideDirectory("templates", name)
                    : source.getFileName().toString();
            Template template;
            try {
                template = Template.read(source);
            } catch (IllegalArgumentException e) {
                throw table.error("templates", String.valueOf(e.getMessage()));
            }
            if (templates.put(target, template) != null) {
                throw table.error(
                        "templates",
                        "two templates would both become " + target + "; rename them, as in templates = { \"a/" + target
                                + "\" = \"" + target + "\" }");
            }
        }
        return templates;
    }

    private Path directory(boolean isIsolated) {
        if (isIsolated && table.has("directory")) {
            throw table.error(
                    "directory",
                    "with templates, files, output files or several commands each evaluation has a directory of its own; remove directory");
        }
        Path directory = existing("directory", table.text("directory").orElse("."));
        if (!Files.isDirectory(directory)) {
            throw table.error("directory", directory + " is a file; give a directory");
        }
        return directory;
    }

    private List<List<String>> commands() {
        if (table.has("command") && table.has("commands")) {
            throw table.error("commands", "give command or commands, and not both");
        }
        List<List<String>> commands =
                table.has("command") ? List.of(table.texts("command")) : table.listsOfTexts("commands");
        if (table.has(commandKey)
                && (commands.isEmpty()
                        || commands.stream()
                                .anyMatch(
                                        words -> words.isEmpty() || words.get(0).isBlank()))) {
            throw noCommand();
        }
        commands.stream()
                .flatMap(List::stream)
                .forEach(word -> table.blaming(commandKey, () -> Launch.requirePassable(word)));
        return commands;
    }

    /** A study that is driven by {@code ask} and {@code tell} needs none. */
    public boolean hasCommand() {
        return !program.commands().isEmpty();
    }

    public IllegalArgumentException noCommand() {
        return table.error(commandKey, "[objective] needs a command, such as command = [\"python3\", \"beam.py\"]");
    }

    /** An error in some placeholder. */
    IllegalArgumentException error(String cause) {
        return table.error(table.has("templates") ? "templates" : commandKey, cause);
    }

    /** After a dollar sign it is a shell's own variable. */
    boolean hasSeed() {
        return program.texts().flatMap(Placeholders::likelyNames).anyMatch(Chance.SEED::equals);
    }

    IllegalArgumentException seedError(String cause) {
        return table.error(
                Placeholders.names(commandText()).anyMatch(Chance.SEED::equals) ? commandKey : "templates", cause);
    }

    private String commandText() {
        return program.commands().stream().flatMap(List::stream).collect(Collectors.joining("\n"));
    }

    private void checkPlaceholders() {
        Placeholders.mistake(commandText(), variables, unused).ifPresent(mistake -> {
            throw table.error(commandKey, mistake);
        });
        program.templates()
                .forEach((name, template) -> Placeholders.mistake(template.text(), variables, unused)
                        .ifPresent(mistake -> {
                            throw table.error("templates", "in " + name + ", " + mistake);
                        }));
    }

    private Path existing(String key, String name) {
        Path path =
                table.blaming(key, () -> home.resolve(Program.portable(name)).normalize());
        if (!Files.exists(path)) {
            throw table.error(key, path + " does not exist; paths are relative to the problem file");
        }
        return path;
    }

    /** Remarks on variables that the program may never see, as when a placeholder is misspelt. */
    public List<String> notes() {
        boolean hasJsonInput = program.stdin().isEmpty();
        boolean readsOnlyInput = program.templates().isEmpty() && hasJsonInput && unused.size() == variables.size();
        return readsOnlyInput
                ? List.of()
                : unused.stream()
                        .map(name -> "note: {" + name + "} is in no argument or template, so "
                                + (hasJsonInput ? "it is on standard input only" : "the program never sees it"))
                        .toList();
    }

    /** Remarks on braces that look like a placeholder and are none. They may be the program's own syntax. */
    public List<String> notesOnBraces() {
        Map<String, String> texts = new LinkedHashMap<>(Map.of("the command", commandText()));
        program.templates().forEach((name, template) -> texts.put(name, template.text()));
        List<String> notes = new ArrayList<>();
        texts.forEach((source, text) -> {
            List<String> braces = Placeholders.lookalikes(
                    text,
                    Stream.of(variables, derived, List.of(Chance.SEED))
                            .flatMap(List::stream)
                            .collect(Collectors.toSet()));
            if (!braces.isEmpty()) {
                notes.add("note: in " + source + ", "
                        + braces.stream().limit(MOST_LOOKALIKES).collect(Collectors.joining(", "))
                        + (braces.size() > MOST_LOOKALIKES ? " and " + (braces.size() - MOST_LOOKALIKES) + " more" : "")
                        + " will reach the program unfilled; a placeholder is the name of one variable or formula");
            }
        });
        return notes;
    }
}
