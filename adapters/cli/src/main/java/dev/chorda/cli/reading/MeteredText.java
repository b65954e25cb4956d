package dev.chorda.cli.reading;

/** Text that counts how often it is read, since a regular expression can be stopped in no other way. */
final class MeteredText implements CharSequence {
    /** The text has been read far more often than any search without runaway backtracking needs. */
    static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Some seconds' worth, so that a clumsy pattern on a short text still works. */
    private static final long FREE_READS = 1_000_000_000L;

    /** A search that is quadratic in the length of an ordinary line stays below this. */
    private static final long READS_PER_CHARACTER = 500;

    private final String text;
    private long readsLeft;

    MeteredText(String text) {
        this.text = text;
        this.readsLeft = FREE_READS + READS_PER_CHARACTER * text.length();
    }

    @Override
    public char charAt(int index) {
        if (--readsLeft < 0) {
            throw new Exhausted();
        }
        return text.charAt(index);
    }

    @Override
    public int length() {
        return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return text.subSequence(start, end);
    }

    @Override
    public String toString() {
        return text;
    }
}
