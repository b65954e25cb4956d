package dev.chorda.commonsmath;

import dev.chorda.Termination;
import dev.chorda.hipparchus.ResultProvider;
import java.util.function.Supplier;
import org.apache.commons.math3.exception.DimensionMismatchException;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.NotStrictlyPositiveException;
import org.apache.commons.math3.exception.NumberIsTooSmallException;
import org.apache.commons.math3.exception.OutOfRangeException;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.exception.TooManyIterationsException;
import org.apache.commons.math3.exception.util.LocalizedFormats;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathRuntimeException;

/** Hipparchus has two kinds of exception with many specifiers, where Commons Math has a class for each. */
final class Errors {
    private Errors() {}

    /** Takes an exception of the user's code past the translation. That code may well call Hipparchus or Orekit. */
    private static final class UsersOwn extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final MathRuntimeException own;

        UsersOwn(MathRuntimeException own) {
            super(own);
            this.own = own;
        }
    }

    /** Runs the user's code. */
    static <T> T shielded(Supplier<T> code) {
        try {
            return code.get();
        } catch (MathRuntimeException own) {
            throw new UsersOwn(own);
        }
    }

    /** Runs code of the Hipparchus adapter. */
    static <T> T translated(Supplier<T> code) {
        try {
            return code.get();
        } catch (UsersOwn carrier) {
            throw carrier.own;
        } catch (MathRuntimeException original) {
            RuntimeException translation = translate(original);
            translation.addSuppressed(original);
            throw translation;
        }
    }

    /** Runs an optimization, and tells its two limits apart. A limit of 0 was not given, and leaves no result. */
    static <T> T optimized(Supplier<T> run, ResultProvider optimizer, int maxEvaluations) {
        return translated(() -> {
            try {
                return run.get();
            } catch (org.hipparchus.exception.MathIllegalStateException ended) {
                if (ended.getSpecifier() != LocalizedCoreFormats.MAX_COUNT_EXCEEDED) {
                    throw ended;
                }
                Number limit = (Number) ended.getParts()[0];
                boolean ofIterations = limit.intValue() == 0
                        ? maxEvaluations > 0
                        : optimizer.getResult().termination() == Termination.ITERATION_LIMIT;
                RuntimeException reached =
                        ofIterations ? new TooManyIterationsException(limit) : new TooManyEvaluationsException(limit);
                reached.addSuppressed(ended);
                throw reached;
            }
        });
    }

    private static RuntimeException translate(MathRuntimeException original) {
        Object[] parts = original.getParts();
        if (!(original instanceof org.hipparchus.exception.MathIllegalArgumentException)) {
            return new MathIllegalStateException(
                    original.getCause(), LocalizedFormats.SIMPLE_MESSAGE, original.getMessage());
        }
        LocalizedCoreFormats kind = original.getSpecifier() instanceof LocalizedCoreFormats known
                ? known
                : LocalizedCoreFormats.SIMPLE_MESSAGE;
        return switch (kind) {
            case DIMENSIONS_MISMATCH -> new DimensionMismatchException((Integer) parts[0], (Integer) parts[1]);
            case NUMBER_TOO_SMALL -> new NumberIsTooSmallException((Number) parts[0], (Number) parts[1], true);
            case NUMBER_TOO_SMALL_BOUND_EXCLUDED -> new NotStrictlyPositiveException((Number) parts[0]);
            case OUT_OF_RANGE_SIMPLE ->
                new OutOfRangeException((Number) parts[0], (Number) parts[1], (Number) parts[2]);
            case NUMBER_OF_INTERPOLATION_POINTS ->
                new OutOfRangeException(
                        LocalizedFormats.NUMBER_OF_INTERPOLATION_POINTS, (Number) parts[0], (Number) parts[1], (Number)
                                parts[2]);
            case SINGULAR_MATRIX -> new SingularMatrixException();
            default -> new MathIllegalArgumentException(LocalizedFormats.SIMPLE_MESSAGE, original.getMessage());
        };
    }
}
