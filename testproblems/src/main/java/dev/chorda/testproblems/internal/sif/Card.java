package dev.chorda.testproblems.internal.sif;

import java.util.regex.Pattern;

/**
 * One data line, cut into the fields of the reference document, whose numbers the names here keep.
 *
 * @param expression columns 25 to 65, which replace fields 4 to 6 in the function definitions
 * @param adjustable whether the line is marked {@code $-PARAMETER}
 */
record Card(
        int line,
        String code,
        String name2,
        String name3,
        String number4,
        String name5,
        String number6,
        String expression,
        boolean adjustable) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([EeDd][+-]?\\d+)?");

    /** Cuts by column, not at blanks: digits that overrun a field are lost, as in the reference decoder. */
    static Card fixed(int line, String text) {
        // A dollar that opens a word starts a comment, from field 3 on.
        int comment = text.indexOf(" $", 13);
        String data = comment < 0 ? text : text.substring(0, comment);
        return new Card(
                line,
                columns(data, 2, 3),
                columns(data, 5, 14),
                columns(data, 15, 24),
                columns(data, 25, 36),
                columns(data, 40, 49),
                columns(data, 50, 61),
                columns(data, 25, 65),
                text.contains("$-PARAMETER"));
    }

    private static String columns(String text, int first, int last) {
        return text.length() < first
                ? ""
                : text.substring(first - 1, Math.min(last, text.length())).strip();
    }

    /** Whether names on this card may carry indices. */
    boolean isIndexed() {
        return code.startsWith("X") || code.startsWith("Z");
    }

    /** The code without the X or Z that marks an indexed card. */
    String plainCode() {
        return isIndexed() ? code.substring(1) : code;
    }

    Card withNumber4(String number) {
        return new Card(line, code, name2, name3, number, name5, number6, expression, adjustable);
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text.strip()).matches();
    }

    /** Reads a Fortran number. An empty field has the given value. */
    double number(String field, double ifBlank) {
        if (field.isEmpty()) {
            return ifBlank;
        }
        String text = field.replace(" ", "");
        if (!NUMBER.matcher(text).matches()) {
            throw error("'" + field + "' is not a number (numbers go in columns 25-36 and 50-61)");
        }
        return Double.parseDouble(text.replace('D', 'E').replace('d', 'E'));
    }

    SifError error(String cause) {
        return new SifError(line, cause);
    }

    SifError unknownCode(String section) {
        return error("the code '" + code + "' has no meaning in " + section);
    }
}
