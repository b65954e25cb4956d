package dev.chorda.internal.journal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A fault of the journal, on its way to becoming the public exception. */
public final class JournalError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean divergence;

    JournalError(Path file, String fault, @Nullable Throwable cause) {
        this(file, fault, cause, false);
    }

    private JournalError(Path file, String fault, @Nullable Throwable cause, boolean divergence) {
        super("the journal " + file + " " + fault, cause);
        this.divergence = divergence;
    }

    static JournalError diverged(Path file, long number) {
        return new JournalError(
                file,
                "has another point at evaluation " + number
                        + " than the method asks for now, so a setting or a constraint has changed",
                null,
                true);
    }

    /** Whether the file is sound, but replay left its path. */
    public boolean isDivergence() {
        return divergence;
    }
}
