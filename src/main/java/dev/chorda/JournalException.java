package dev.chorda;

import org.jspecify.annotations.Nullable;

/**
 * A journal cannot be used: it is damaged, in use, or from another problem, or it cannot be written. The message names
 * the cause and the cure. Every evaluation that the file held is still in it.
 */
public final class JournalException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    JournalException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
