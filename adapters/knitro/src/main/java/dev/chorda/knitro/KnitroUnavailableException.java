package dev.chorda.knitro;

import org.jspecify.annotations.Nullable;

/** KNITRO's library or its licence is missing. The message says what to install. */
public final class KnitroUnavailableException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    KnitroUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
