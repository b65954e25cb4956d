package dev.chorda.cli.study;

import dev.chorda.EvaluationFailedException;
import dev.chorda.Result;
import dev.chorda.StartFailedException;
import dev.chorda.spi.Batch;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32;

/**
 * One turn of {@code ask} or {@code tell}. The method is replayed from the journal up to the batch that it lacks, is
 * given any results for that, and is stopped. So nothing has to stay running between turns.
 */
public final class Turn {
    /** A point whose result the method is waiting for. */
    public record Wanted(String id, double[] point) {}

    /** Ends the replay. */
    private static final class Waiting extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public final List<Wanted> wanted = new ArrayList<>();

    /** Empty while the method is waiting. */
    public final Optional<Result> result;

    /** How many results the method took. */
    public int answered;

    /** Answers each wanted point that has a result here, by its id. */
    public Turn(Study study, Map<String, Supplier<double[]>> results, Consumer<String> notices) {
        Result ended = null;
        try {
            ended = study.file.run.solver.minimize(
                    study.problem(),
                    study.file
                            .run
                            .options()
                            .journal(study.journal(notices).trusting())
                            .backend(batch -> answer(batch, results))
                            .build());
        } catch (Waiting e) {
            assert !wanted.isEmpty();
        } catch (StartFailedException e) { // The next turn asks for the start again, in case the cause has been mended.
            notices.accept("the start failed on every try; mend the cause or move the start, and ask again");
        }
        result = Optional.ofNullable(ended);
    }

    private void answer(Batch batch, Map<String, Supplier<double[]>> results) {
        for (int i = 0; i < batch.size(); i++) {
            double[] x = batch.point(i);
            String id = id(batch.number(i), x);
            Supplier<double[]> told = results.get(id);
            if (told == null) {
                wanted.add(new Wanted(id, x));
                continue;
            }
            answered++;
            try {
                batch.complete(i, told.get());
            } catch (EvaluationFailedException e) {
                batch.completeExceptionally(i, e);
            }
        }
        if (!wanted.isEmpty() && batch.isWanted()) {
            throw new Waiting();
        }
        wanted.clear();
    }

    /**
     * A number alone would name another point after the file has changed. The letters keep a spreadsheet from taking it
     * for a number or a date.
     */
    public static String id(long number, double[] point) {
        CRC32 checksum = new CRC32();
        Arrays.stream(point).forEach(x -> checksum.update(Double.toHexString(x).getBytes(StandardCharsets.US_ASCII)));
        return String.format(Locale.ROOT, "p%d-%08x", number, checksum.getValue());
    }
}
