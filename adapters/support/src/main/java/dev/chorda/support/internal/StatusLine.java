package dev.chorda.support.internal;

import java.io.Console;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Progress: one line that is redrawn on a terminal, and an occasional new line in a log. */
public final class StatusLine implements AutoCloseable {
    private static final long TERMINAL_INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long LOG_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    /** A line that wraps cannot be redrawn. */
    private static final int WIDTH = 79;

    private final PrintWriter out;
    private final boolean terminal = isTerminal();
    private long lastDrawn = System.nanoTime();
    private boolean visible;

    public StatusLine(PrintWriter out) {
        this.out = out;
    }

    /** Shows the text, if the last was shown long enough ago. */
    public synchronized void update(Supplier<String> text) {
        if (System.nanoTime() - lastDrawn < (terminal ? TERMINAL_INTERVAL : LOG_INTERVAL)) {
            return;
        }
        lastDrawn = System.nanoTime();
        visible = terminal;
        out.print(terminal ? "\r" + (text.get() + " ".repeat(WIDTH)).substring(0, WIDTH) : text.get() + "\n");
        out.flush();
    }

    /** Wipes the line, so that other text can follow. */
    @Override
    public synchronized void close() {
        if (visible) {
            out.print("\r" + " ".repeat(WIDTH) + "\r");
            out.flush();
            visible = false;
        }
    }

    /** A bar such as {@code [#####---------------] 13/53}. */
    public static String bar(long done, long total) {
        int filled = (int) (20 * Math.min(done, total) / total);
        return "[" + "#".repeat(filled) + "-".repeat(20 - filled) + "] " + done + "/" + total;
    }

    /** A rough duration, such as {@code 3 h 20 min}. */
    public static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 120) {
            return whole + " s";
        }
        return whole < 7200 ? whole / 60 + " min" : whole / 3600 + " h " + whole % 3600 / 60 + " min";
    }

    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 give a console without a terminal, and can be asked.
    private static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }
}
