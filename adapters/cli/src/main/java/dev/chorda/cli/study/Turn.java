package dev.chorda.cli.study;

import dev.chorda.AskTell;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.StartFailedException;
import dev.chorda.cli.problemfile.Chance;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * One turn of {@code ask} or {@code tell}. The method is replayed from the journal up to the results that it lacks, is
 * given any of those, and is stopped. So nothing has to stay running between turns.
 */
public final class Turn {
    /** A point whose result the method is waiting for, followed by any seed. */
    public record Wanted(String id, double[] point) {}

    /** A point's outputs, or else none and the reason why it failed. */
    public record Told(double[] outputs, String failure) {}

    public final List<Wanted> wanted = new ArrayList<>();

    /** Empty while the method is waiting. */
    public final Optional<Result> result;

    /** How many results the method took. */
    public int answered;

    /** Answers each wanted point that has a result here, by its id and in this order. */
    public Turn(Study study, Map<String, Told> results, Consumer<String> notices) {
        RunOptions options =
                study.file.run.options().journal(study.journal(notices)).build();
        Result ended = null;
        try (AskTell run = AskTell.start(study.file.run.solver, study.problem(), options)) {
            answer(run, results);
            ended = run.isDone() ? run.result() : null;
        } catch (IllegalArgumentException e) {
            throw study.file.chance.withLine(e);
        } catch (StartFailedException e) { // The next turn asks for the start again, in case the cause has been mended.
            if (wanted.isEmpty()) { // Otherwise it was only stopped before its first value.
                notices.accept("the start failed on every try; mend the cause or move the start, and ask again");
            }
        }
        result = Optional.ofNullable(ended);
    }

    private void answer(AskTell run, Map<String, Told> results) {
        Map<String, AskTell.Trial> out = new LinkedHashMap<>();
        Runnable topUp = () -> run.ask()
                .forEach(trial -> out.put(id(trial.number(), Chance.call(trial.point(), trial.seed())), trial));
        topUp.run();
        results.forEach((id, told) -> {
            AskTell.Trial trial = out.remove(id);
            if (trial != null && !run.isDone()) {
                answered++;
                if (told.outputs.length == 0) {
                    run.fail(trial, told.failure);
                } else {
                    run.tell(trial, told.outputs);
                }
                topUp.run();
            }
        });
        if (!run.isDone()) {
            out.forEach((id, trial) -> wanted.add(new Wanted(id, Chance.call(trial.point(), trial.seed()))));
        }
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
