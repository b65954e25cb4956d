package dev.chorda.cli.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's pattern, which finds a number at its {@code {number}}, or else in its first group, or else right after its
 * match. Where the text around suggests that this is only part of a number, or not the latest, the search fails.
 */
public final class NumberPattern {

    private static final String MARK = "{number}";
    private static final String GROUP = "number";

    /** After a greedy ".*", a number would begin within another: in its digits, after its sign or in its exponent. */
    private static final String NOT_WITHIN_A_NUMBER = "(?<![\\d.][eEdDqQ])(?<!\\.\\d{0,40}[eEdDqQ][-+]? (?=\\d\\d))"
            + "(?:(?=" + Numbers.SIGN + "\\d*+\\.)|(?=" + Numbers.SIGN + ")(?<!\\d\\.|\\.\\d{1,40})|(?<![\\d.]|"
            + Numbers.SIGN + "))";

    /** What programs print where they have no value. */
    private static final String NO_VALUE = "(?<!\\w)(?i:#?n/?a|null|none|nil|undef(?:ined)?|\\?++)(?!\\w)";

    /** Where a pattern says that a value comes next, as "f = {number}" does. */
    private static final Pattern ASSIGNED_MARK =
            Pattern.compile("(?<=[=:])(?<!\\?[=:])(?:(?: |\\\\s)[*+]?)*+\\{number}");

    /** Unanchored, such a start tries every column of a line against all the rest, for the same matches. */
    private static final Pattern WILD_START = Pattern.compile("\\(?\\.[*+]");

    private static final Pattern OPEN_START = Pattern.compile("(?:^|\\.[*+]\\??)\\{number}");
    private static final Pattern AFTER_LABEL = Pattern.compile("[\\s=:]*+(?<number>" + Numbers.REGEX + ")");
    private static final Pattern NOTHING_AFTER_LABEL =
            Pattern.compile("(?<=[=:])|(?<=[=:] )|\\h*+[=:]|\\h*+" + NO_VALUE);

    private static final String GROUP_SEPARATOR = "['\u2019_\u00A0\u2009\u202F]";

    /** A number that goes on: a decimal comma, groups of digits, a second point, or a power of ten spelt out. */
    private static final Pattern LONGER_NUMBER = Pattern.compile(Numbers.SIGN + "?(?:\\d++,\\d"
            + "|\\d{1,3}(?:\\.\\d{3})++,\\d++(?!\\.\\d)|\\d++" + GROUP_SEPARATOR + "\\d{3}|\\d*+\\.\\d++\\.\\d"
            + "|\\d*+\\.\\d*+" + Numbers.SIGN + "\\d++(?:[a-zA-Z]|\\.(?!\\d))"
            + "|[\\d.]++ ?(?:[x*\u00D7\u00B7] ?10(?:\\^|\\*\\*|[\u207B\u00B9\u00B2\u00B3\u2070-\u2079])|\\*\\^))");

    /** The end of a number with a decimal comma, or with groups of digits. */
    private static final Pattern TAIL_OF_NUMBER = Pattern.compile("(?<=(?<![\\d.,])\\d{1,20},)\\d++(?![.,]?\\d)"
            + "|(?<=(?<![\\d.])\\d{1,3}(?:,|" + GROUP_SEPARATOR + "))\\d{3}(?!\\d)");

    private static final Pattern EXPONENT = Pattern.compile("[eEdD]" + Numbers.SIGN + "?\\d");
    private static final Pattern WORD = Pattern.compile("\\h*+\\p{L}");

    /** The first group of a number with blanks in it, and a later one. */
    private static final Pattern FIRST_GROUP = Pattern.compile(Numbers.SIGN + "?[1-9]\\d{0,2} \\d{3}(?!\\d)");

    private static final Pattern LATER_GROUP = Pattern.compile("(?<=(?<![\\w.])\\d{1,3} )\\d{3}(?!\\d)");

    /** The fixed text with which a pattern begins, after any indentation. A character that may repeat is no part of it. */
    private static final Pattern LABEL = Pattern.compile(
            "(\\^(?:\\\\[sh]| )[*+]|\\^|\\\\b|)((?:(?:[\\p{L}\\p{N}_ =:,;/<>%#@'\"-]|\\\\\\p{Punct})(?![*?+]|\\{\\d)){1,100})");

    private final String written;
    private final Pattern pattern;
    private final boolean named;

    /** The text with which every match begins, perhaps after indentation; empty if there is none. */
    final String label;

    private final boolean isIndented;
    private final boolean hasOpenStart;

    /** The pattern, with something else where the number should be. */
    private final Pattern withoutNumber;

    /** Throws an {@link IllegalArgumentException} if it is no regular expression. */
    public NumberPattern(String written) {
        if (written.isBlank()) {
            throw new IllegalArgumentException("the pattern is empty; give the text before the number, or remove it");
        }
        this.written = written;
        Matcher start = LABEL.matcher(written);
        boolean isLabelled = !written.contains("|") && start.lookingAt();
        label = isLabelled ? start.group(2).replaceAll("\\\\(.)", "$1").stripTrailing() : "";
        isIndented =
                isLabelled && start.group(1).startsWith("^") && start.group(1).length() > 1;
        String anchored = (WILD_START.matcher(written).lookingAt() ? "(?:^|\\G)" : "") + written;
        // A field of fixed width has more blanks before a shorter number.
        String padded = ASSIGNED_MARK
                .matcher(anchored)
                .replaceAll(mark -> Matcher.quoteReplacement(mark.group().replace(MARK, "\\h*+" + MARK)));
        pattern = Pattern.compile(
                padded.replace(MARK, "(?<number>" + NOT_WITHIN_A_NUMBER + Numbers.REGEX + ")"), Pattern.MULTILINE);
        hasOpenStart = OPEN_START.matcher(written).find();
        named = pattern.pattern().contains("(?<number>");
        withoutNumber = Pattern.compile(
                ASSIGNED_MARK
                        .matcher(anchored)
                        .replaceAll(Matcher.quoteReplacement("\\h*+\\S*"))
                        .replace(MARK, written.equals(MARK) ? "(?!)" : NO_VALUE),
                Pattern.MULTILINE);
    }

    /** Where a match, and the number in it, lie in the text. */
    private record Place(int matchStart, int start, int end, int matchEnd) {}

    /** Finds all matches, or only the last, since iterative programs print a value again and again. */
    List<Sighting> search(Printout printout, boolean all) throws EvaluationFailure {
        String text = printout.text;
        List<Place> places = new ArrayList<>();
        try {
            MeteredText metered = new MeteredText(text);
            Matcher match = pattern.matcher(metered);
            int searched = 0;
            for (int from = 0; find(match, printout, from, text.length()); from = after(match)) {
                Place place = place(match, text);
                if (place != null) {
                    if (all) {
                        requireNoGap(printout, metered, searched, place.matchStart);
                    } else {
                        places.clear();
                    }
                    places.add(place);
                    searched = place.matchEnd;
                }
            }
            requireNoGap(printout, metered, searched, text.length());
        } catch (StackOverflowError e) {
            throw new EvaluationFailure("the pattern repeats a group too often; simplify it");
        } catch (MeteredText.Exhausted e) {
            throw new EvaluationFailure("the pattern backtracks too much; begin it with fixed text, or with ^");
        }
        if (places.isEmpty()) {
            throw new EvaluationFailure("the pattern finds no number");
        }
        List<Sighting> found = new ArrayList<>();
        for (int k = 0; k < places.size(); k++) {
            Place place = places.get(k);
            boolean openEnd = place.end == place.matchEnd;
            // Where each column is an entry, a group of digits would show as an entry too many.
            boolean hasNeighbour = (k > 0 && places.get(k - 1).end + 1 == place.start)
                    || (k + 1 < places.size() && places.get(k + 1).start == place.end + 1);
            boolean mayBeGrouped = !hasNeighbour
                    && ((openEnd && follows(FIRST_GROUP, text, place.start))
                            || (hasOpenStart && follows(LATER_GROUP, text, place.start)));
            found.add(new Sighting(text, place.start, place.end, mayBeGrouped, !openEnd));
            requireWhole(found.get(k), place);
        }
        return found;
    }

    /** Finds the next match within a stretch. With a label, it tries only the places where that stands. */
    private boolean find(Matcher matcher, Printout printout, int from, int to) {
        matcher.useTransparentBounds(true).useAnchoringBounds(false);
        if (label.isEmpty()) {
            return from <= to && matcher.region(from, to).find();
        }
        for (int at = printout.next(label, from); 0 <= at && at < to; at = printout.next(label, at + 1)) {
            int start = at;
            while (isIndented && start > from && isBlank(printout.text.charAt(start - 1))) {
                start--;
            }
            if (matcher.region(start, to).lookingAt()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isBlank(char character) {
        return character != '\n' && (Character.isWhitespace(character) || Character.isSpaceChar(character));
    }

    private static int after(Matcher match) {
        return Math.max(match.end(), match.start() + 1);
    }

    private @Nullable Place place(Matcher match, String text) {
        if (match.groupCount() == 0) {
            Matcher after = AFTER_LABEL.matcher(text).region(match.end(), text.length());
            return after.lookingAt() ? new Place(match.start(), after.start(GROUP), after.end(), after.end()) : null;
        }
        int start = named ? match.start(GROUP) : match.start(1);
        return start < 0 ? null : new Place(match.start(), start, named ? match.end(GROUP) : match.end(1), match.end());
    }

    /** Fails if the label comes in this stretch without a number, since a stale value must not stand in for it. */
    private void requireNoGap(Printout printout, MeteredText text, int from, int to) throws EvaluationFailure {
        Matcher gap = withoutNumber.matcher(text);
        boolean marked = written.contains(MARK);
        for (int at = from; (marked || gap.groupCount() == 0) && find(gap, printout, at, to); at = after(gap)) {
            if (marked || follows(NOTHING_AFTER_LABEL, printout.text, gap.end())) {
                throw new EvaluationFailure(
                        "the pattern finds no number in '" + Sighting.around(printout.text, gap.end()) + "'");
            }
        }
    }

    private void requireWhole(Sighting sighting, Place place) throws EvaluationFailure {
        String text = sighting.text();
        boolean openEnd = place.end == place.matchEnd;
        boolean ownGroup = !written.contains(MARK) && pattern.matcher("").groupCount() > 0;
        String cure = "";
        if (ownGroup) {
            if (openEnd && follows(EXPONENT, text, place.end)) {
                cure = "the group cuts off the exponent, so write {number} in its place";
            }
        } else if ((openEnd && follows(LONGER_NUMBER, text, place.start))
                || (hasOpenStart && follows(TAIL_OF_NUMBER, text, place.start))) {
            cure = "have the program print a plain number with a decimal point and no grouping or, if these are two"
                    + " numbers, put what separates them in the pattern, as in '{number},'";
        } else if (openEnd && beginsAnotherLine(text, place) && follows(WORD, text, place.end)) {
            cure = "that is the line after the label; if it is meant, put \\n in the pattern";
        }
        if (!cure.isEmpty()) {
            throw sighting.failure(cure);
        }
    }

    /** Whether the search ran from a label over the end of its line, which the pattern does not ask for. */
    private boolean beginsAnotherLine(String text, Place place) {
        String before = text.substring(place.matchStart, place.start);
        return !before.isBlank()
                && before.indexOf('\n', before.stripTrailing().length()) >= 0
                && Stream.of("\\n", "\\R", "\n").noneMatch(written::contains);
    }

    private static boolean follows(Pattern pattern, String text, int at) {
        return pattern.matcher(text)
                .region(at, text.length())
                .useTransparentBounds(true)
                .useAnchoringBounds(false)
                .lookingAt();
    }

    @Override
    public String toString() {
        return written;
    }
}
