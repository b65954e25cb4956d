package dev.chorda.cli.study;

import dev.chorda.Evaluation;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An objective, a limited formula or another output, as tables and plots show it. */
public record Quantity(String name, Function<Evaluation, double[]> entries, ProblemFile.@Nullable Limit limit) {
    public static List<Quantity> objectives(ProblemFile file) {
        return IntStream.range(0, file.goals.size())
                .mapToObj(k -> new Quantity(
                        file.goals.get(k).name(),
                        evaluation -> new double[] {evaluation.objectives()[k]},
                        null))
                .toList();
    }

    public static List<Quantity> limits(ProblemFile file) {
        return file.limits.stream()
                .map(limit -> new Quantity(limit.name(), evaluation -> evaluation.limit(limit.name()), limit))
                .toList();
    }

    public static List<Quantity> outputs(Study study) {
        return study.shape().lengths().keySet().stream()
                .filter(name -> !Series.isComputed(name))
                .map(name -> new Quantity(name, evaluation -> evaluation.output(name), null))
                .toList();
    }

    /** The outputs that are not already there as an objective or a limit of the same name. */
    public static List<Quantity> otherOutputs(Study study) {
        Set<String> shown = Stream.concat(
                        study.file.goals.stream()
                                .filter(goal -> goal.name().equals(goal.formula()))
                                .map(ProblemFile.Goal::name),
                        study.file.limits.stream()
                                .filter(limit -> limit.table().name.equals(limit.formula()))
                                .map(ProblemFile.Limit::formula))
                .collect(Collectors.toSet());
        return outputs(study).stream()
                .filter(output -> !shown.contains(output.name))
                .toList();
    }

    /** The objectives, the limits, and the other outputs that are single numbers. */
    public static List<Quantity> all(Study study) {
        return Stream.of(
                        objectives(study.file).stream(),
                        limits(study.file).stream().filter(limited -> !limited.isAmong(study.file.goals)),
                        otherOutputs(study).stream()
                                .filter(output -> study.file.goals.stream()
                                        .noneMatch(goal -> goal.formula().equals(output.name)))
                                .filter(output ->
                                        Objects.equals(study.shape().lengths().get(output.name), 1)))
                .flatMap(Function.identity())
                .toList();
    }

    /** The largest and the smallest entry of each output that is a vector, since either may be its worst. */
    public static List<Quantity> extremes(Study study) {
        return otherOutputs(study).stream()
                .filter(output -> study.shape().lengths().getOrDefault(output.name, 1) > 1)
                .flatMap(vector -> Stream.of(vector.reduced("max", Math::max), vector.reduced("min", Math::min)))
                .toList();
    }

    private Quantity reduced(String function, DoubleBinaryOperator reduction) {
        return new Quantity(
                function + "(" + name + ")",
                entries.andThen(all ->
                        new double[] {Arrays.stream(all).reduce(reduction).orElseThrow()}),
                null);
    }

    /** Whether it only limits an objective of the same name. */
    private boolean isAmong(List<ProblemFile.Goal> goals) {
        return limit != null
                && goals.stream()
                        .anyMatch(goal ->
                                goal.name().equals(name) && goal.formula().equals(limit.formula()));
    }

    /** The place of the entry that stands for all: the one that is furthest over a limit, or nearest to one. */
    public int worst(Evaluation evaluation) {
        double[] values = entries.apply(evaluation);
        int worst = 0;
        for (int k = 1; limit != null && k < values.length; k++) {
            worst = limit.excess(values[k]) > limit.excess(values[worst]) ? k : worst;
        }
        return worst;
    }

    public double value(Evaluation evaluation) {
        return entries.apply(evaluation)[worst(evaluation)];
    }
}
