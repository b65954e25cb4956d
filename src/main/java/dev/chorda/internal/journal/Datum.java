package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Evaluator;
import java.util.List;

/** An evaluation of a journal, with the run that it belongs to, and as the present problem reads it. */
public record Datum(Past run, Line.Entry entry, Translation.Reading reading) {
    boolean failed() {
        return reading.responses().length == 0;
    }

    boolean isImported() {
        return run.header().isImport();
    }

    List<Double> key() {
        return Trust.key(reading.point());
    }

    public void giveTo(Evaluator evaluator) {
        evaluator.inherit(reading.point(), reading.responses(), reading.outputs());
    }
}
