package dev.chorda;

import org.jspecify.annotations.Nullable;

/** The function failed at the start point and at every point that was tried around it, so the run has no answer at all. */
public final class StartFailedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    StartFailedException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
