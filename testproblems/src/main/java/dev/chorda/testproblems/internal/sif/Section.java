package dev.chorda.testproblems.internal.sif;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An indicator card and the data cards that follow it. */
record Section(Kind kind, int line, String argument, List<Card> cards) {
    /** The indicator cards, each with its synonyms. */
    enum Kind {
        NAME("NAME"),
        GROUP_TYPE("GROUP TYPE"),
        GROUP_USES("GROUP USES"),
        GROUPS("GROUPS", "ROWS", "CONSTRAINTS"),
        VARIABLES("VARIABLES", "COLUMNS"),
        CONSTANTS("CONSTANTS", "RHS'", "RHS"),
        RANGES("RANGES"),
        BOUNDS("BOUNDS"),
        START_POINT("START POINT"),
        QUADRATIC("QUADRATIC", "HESSIAN", "QUADS", "QUADOBJ", "QSECTION"),
        ELEMENT_TYPE("ELEMENT TYPE"),
        ELEMENT_USES("ELEMENT USES"),
        OBJECT_BOUND("OBJECT BOUND"),
        ELEMENTS("ELEMENTS"),
        TEMPORARIES("TEMPORARIES"),
        GLOBALS("GLOBALS"),
        INDIVIDUALS("INDIVIDUALS"),
        ENDATA("ENDATA");

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<String> keywords;

        Kind(String... keywords) {
            this.keywords = List.of(keywords);
        }

        @Override
        public String toString() {
            return keywords.get(0);
        }
    }

    /**
     * Splits a file into its parts: the data, then the definitions of elements and of groups if it has them. Each
     * part is a list of sections, without its ENDATA. Fortran source after the last part is left out.
     */
    static List<List<Section>> split(String text) {
        List<List<Section>> parts = new ArrayList<>();
        List<Section> part = new ArrayList<>();
        boolean freeFormat = false;
        int number = 0;
        for (String line : (Iterable<String>) text.lines()::iterator) {
            number++;
            if (line.isBlank() || line.startsWith("*")) {
                continue;
            }
            if (line.startsWith("FREE FORMAT") || line.startsWith("FIXED FORMAT")) {
                freeFormat = line.startsWith("FREE");
                continue;
            }
            for (String statement : freeFormat ? statements(line) : List.of(line)) {
                Section opened = indicator(number, statement);
                if (part.isEmpty() && !opens(opened, parts.isEmpty())) {
                    if (parts.isEmpty()) {
                        throw new SifError(number, "a SIF file starts with a NAME line");
                    }
                } else if (opened == null) {
                    part.get(part.size() - 1)
                            .cards()
                            .add(freeFormat ? freeCard(number, statement) : fixedCard(number, statement));
                } else if (opened.kind() == Kind.ENDATA) {
                    parts.add(part);
                    freeFormat = false;
                    part = new ArrayList<>();
                } else {
                    part.add(opened);
                }
            }
        }
        if (!part.isEmpty() || parts.isEmpty()) {
            throw new SifError(Math.max(number, 1), "the file ends without ENDATA; it may be cut short");
        }
        return parts;
    }

    private static boolean opens(@Nullable Section section, boolean first) {
        if (section == null) {
            return false;
        }
        return first ? section.kind() == Kind.NAME : section.kind() == Kind.ELEMENTS || section.kind() == Kind.GROUPS;
    }

    private static @Nullable Section indicator(int number, String line) {
        if (line.startsWith(" ")) {
            return null;
        }
        String upper = line.toUpperCase(Locale.ROOT) + " ";
        for (Kind kind : Kind.values()) {
            for (String keyword : kind.keywords) {
                if (upper.startsWith(keyword + " ")) {
                    String rest = upper.substring(keyword.length()).strip();
                    return new Section(kind, number, rest.split("\\s", 2)[0], new ArrayList<>());
                }
            }
        }
        return null;
    }

    private static Card fixedCard(int number, String line) {
        if (line.stripTrailing().indexOf('\t') >= 0) {
            throw new SifError(number, "a tab hides the columns that SIF depends on; replace it by blanks");
        }
        if (!line.startsWith(" ")) {
            throw new SifError(number, "'" + line.strip() + "' is not a section's name; data lines start with a blank");
        }
        return Card.fixed(number, line);
    }

    /** In free format a dollar starts a comment, and a semicolon ends a card. */
    private static List<String> statements(String line) {
        return Arrays.stream(line.split("\\$", 2)[0].split(";"))
                .map(String::strip)
                .filter(s -> !s.isEmpty())
                .toList();
    }

    /** In free format blanks separate the fields, and an underscore is an empty one. */
    private static Card freeCard(int number, String statement) {
        List<String> fields =
                new ArrayList<>(List.of(statement.replace("_", " _ ").strip().split("\\s+")));
        fields.replaceAll(field -> field.equals("_") ? "" : field);
        fields.addAll(Collections.nCopies(6, ""));
        return new Card(
                number,
                fields.get(0),
                fields.get(1),
                fields.get(2),
                fields.get(3),
                fields.get(4),
                fields.get(5),
                fields.get(3),
                false);
    }
}
