package dev.chorda.internal.journal;

import dev.chorda.internal.problem.OutputMap;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes each new result durable before the method sees it. */
final class Recorder {
    private final JournalFile journal;
    private final Trust trust;
    private final OutputMap layout;
    private final boolean exceptionsAreFailures;

    /** The number of values in a result. For residuals it is 0 until there has been one. */
    private int outputCount;

    Recorder(JournalFile journal, Trust trust, OutputMap layout, boolean exceptionsAreFailures) {
        this.journal = journal;
        this.trust = trust;
        this.layout = layout;
        this.exceptionsAreFailures = exceptionsAreFailures;
        outputCount = layout.width();
    }

    /** Returns what the method gets of an evaluation that the journal has, which must be of the point that it asked for. */
    double[] replayed(Line.Entry entry, double @Nullable [] asked) {
        if (!Arrays.equals(entry.point(), asked)) {
            throw JournalError.diverged(journal.path(), entry.number());
        }
        outputCount = outputCount == 0 ? entry.outputs().length : outputCount;
        return trust.refreshed(entry.point(), forTheMethod(entry.outputs()));
    }

    double[] forTheMethod(double[] given) {
        return trust.named(given);
    }

    /** Writes down what the function gave or threw, and returns whether the method may have it. */
    boolean record(
            long number,
            double[] point,
            double[] given,
            @Nullable RuntimeException exception,
            Line.@Nullable Timing timing) {
        Optional<Line.Entry> entry = exception == null
                ? entryOf(number, point, given)
                : Line.Entry.ofFailure(number, point, exception, exceptionsAreFailures);
        if (entry.isPresent()
                && entry.get().outputs().length == 0
                && Thread.currentThread().isInterrupted()) {
            return false; // The interruption may be what made it fail.
        }
        entry.ifPresent(result -> journal.append(List.of(result.timed(timing))));
        return true;
    }

    /** A result of the wrong length ends the run. If it were kept, it would end every replay too. */
    private Optional<Line.Entry> entryOf(long number, double[] point, double[] given) {
        double[] outputs = forTheMethod(given);
        if (layout.isFailure(outputs)) {
            return Optional.of(new Line.Entry(number, point, new double[0]));
        }
        outputCount = outputCount == 0 ? outputs.length : outputCount;
        return outputs.length == outputCount ? Optional.of(new Line.Entry(number, point, given)) : Optional.empty();
    }
}
