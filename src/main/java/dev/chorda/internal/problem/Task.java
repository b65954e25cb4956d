package dev.chorda.internal.problem;

/** A problem as a stage sees it, in the coordinates of one space. */
public record Task(Space space, OutputMap outputs, CheapConstraints constraints, Ranking ranking, Settings settings) {
    /** Returns a whole problem, in the space of its constraints. */
    public static Task of(OutputMap outputs, CheapConstraints constraints, Settings settings) {
        Space space = constraints.space();
        Limits limits = new Limits(outputs, constraints, settings.feasibilityTolerance());
        return new Task(space, outputs, constraints, new Ranking(outputs, constraints, limits), settings);
    }

    /** Returns a part of this task, under the same limits. */
    public Task part(Space within, OutputMap aim, Settings own) {
        CheapConstraints cheap = constraints.within(within);
        return new Task(within, aim, cheap, new Ranking(aim, cheap, ranking.limits()), own);
    }

    /** Returns this task in another space, and has its constraints follow. */
    public Task movedTo(Space rescaled) {
        constraints.moveTo(rescaled);
        return new Task(rescaled, outputs, constraints, ranking, settings);
    }

    /** Returns another task's sample in the terms of this one. */
    public Sample translated(Sample sample, Task other) {
        double[] z = space.from(other.space, sample.point());
        if (other.outputs == outputs || sample.failed()) {
            return sample.at(z);
        }
        double[] responses = outputs.responses(sample.inUserTerms(other.space), sample.outputs());
        return new Sample(
                sample.number(),
                z,
                outputs.value(responses),
                responses,
                sample.outputs(),
                sample.userPoint(),
                sample.seed());
    }
}
