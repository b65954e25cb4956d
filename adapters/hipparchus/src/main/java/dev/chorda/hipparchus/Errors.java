package dev.chorda.hipparchus;

import java.util.function.Supplier;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;

/** Errors in the types that Hipparchus's callers catch. */
final class Errors {
    private Errors() {}

    static MathIllegalArgumentException invalid(String message) {
        return new MathIllegalArgumentException(LocalizedCoreFormats.SIMPLE_MESSAGE, message);
    }

    static MathIllegalStateException failed(String message) {
        return new MathIllegalStateException(LocalizedCoreFormats.SIMPLE_MESSAGE, message);
    }

    static MathIllegalStateException limitReached(long limit) {
        return new MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, (int) limit);
    }

    /** Hipparchus's limits default to 0, under which its first count throws this. Only the cause is ours. */
    static MathIllegalStateException limitUnset(String cure) {
        return new MathIllegalStateException(
                invalid("Hipparchus's limit is 0 unless it is given; " + cure),
                LocalizedCoreFormats.MAX_COUNT_EXCEEDED,
                0);
    }

    /** Runs code of the core that checks input and calls no objective, turning its refusal into Hipparchus's. */
    static <T> T checked(Supplier<T> code) {
        try {
            return code.get();
        } catch (IllegalArgumentException refusal) {
            MathIllegalArgumentException translated = invalid(String.valueOf(refusal.getMessage()));
            translated.addSuppressed(refusal);
            throw translated;
        }
    }
}
