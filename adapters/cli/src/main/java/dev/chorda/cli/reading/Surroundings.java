package dev.chorda.cli.reading;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands around a number that a pattern has found. An output's first reading sets it, and later ones must match,
 * or their numbers would not be of one kind.
 *
 * @param unit empty if there is none
 * @param columns how many other numbers stand beside it, with only blanks between
 */
public record Surroundings(String unit, int columns) {
    /** So many on each side tell a row of a table from a number with blanks in it. */
    private static final int MOST_COLUMNS = 8;

    private static final int LONGEST_COLUMN = 30;
    private static final Pattern NEXT_COLUMN = Pattern.compile("\\h++" + Numbers.REGEX);

    static Surroundings of(String text, int start, int end) {
        int columns = 0;
        Matcher next = NEXT_COLUMN.matcher(text);
        for (int at = end;
                columns < MOST_COLUMNS && next.region(at, text.length()).lookingAt();
                at = next.end()) {
            columns++;
        }
        String before = text.substring(Math.max(0, start - MOST_COLUMNS * LONGEST_COLUMN), start);
        String[] words = before.substring(before.lastIndexOf('\n') + 1).strip().split("\\h+", -1);
        for (int k = words.length - 1;
                k >= Math.max(0, words.length - MOST_COLUMNS)
                        && Numbers.parse(words[k]).isPresent();
                k--) {
            columns++;
        }
        return new Surroundings(Units.after(text, end), columns);
    }

    /** Reads what {@link #toString} wrote. */
    public static Surroundings parse(String text) {
        String[] words = text.split(" ", 2);
        return new Surroundings(words.length > 1 ? words[1] : "", Integer.parseInt(words[0]));
    }

    @Override
    public String toString() {
        return (columns + " " + unit).strip();
    }
}
