package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.List;

/**
 * The centres so far, and the answer that they give. Once they only jitter around one place, their mean is better than
 * any of them (Polyak and Juditsky, 1992), and the mean of their values estimates the true value there.
 */
final class Track {
    /** A value this many deviations above the best level so far shows that its point is worse. */
    private static final double CLEARLY_WORSE = 4;

    /** In deviations: a level this far above the lowest may be the same one, without its luck. */
    private static final double LUCKY = 3;

    /** In deviations: each such visit raises the lowest level by a tenth of that. */
    private static final double CREEP = 0.3;

    /** Of the visits: the earlier ones were still travelling, and are never averaged. */
    private static final double LONGEST_TAIL = 0.6;

    /** In deviations: a net move that changes the value by less is no travel, however it came about. */
    private static final double STILL = 0.01;

    private record Visit(double[] point, double value, int samples) {}

    private final Context context;
    private final List<Visit> visits = new ArrayList<>();
    private double bestLevel = Double.POSITIVE_INFINITY;

    Track(Context context) {
        this.context = context;
    }

    /** Notes the mean of some fresh samples at a centre. The lowest level creeps up, since it was a lucky one. */
    void visit(double[] centre, double value, int samples, double noise) {
        visits.add(new Visit(centre, value, samples));
        bestLevel = value < bestLevel + LUCKY * noise ? Math.min(bestLevel + CREEP * noise, value) : bestLevel;
    }

    /** Returns the mean of the samples at the last centre that was visited. */
    double lastValue() {
        return visits.get(visits.size() - 1).value();
    }

    /** Returns whether a trial may be the next centre. Rises within the noise must not add up to a climb. */
    boolean accepts(Sample trial, double noise) {
        double level = Math.min(lastValue(), bestLevel + 2 * noise);
        return trial.value() < level + CLEARLY_WORSE * noise;
    }

    /** Proposes the new centre, or the mean of the jittering ones. A mean of feasible points may be infeasible. */
    void propose(Sample centre, Metric metric, double[][] hessian, double noise) {
        List<Visit> tail = visits.subList(visits.size() - jittering(centre, metric, hessian, noise), visits.size());
        Sample answer = centre;
        if (tail.size() > 2 && !context.isConstrained()) {
            double[] mean = centre.point().clone();
            for (Visit visit : tail) {
                Vectors.addScaled(1.0 / (tail.size() + 1), Vectors.plus(visit.point(), -1, centre.point()), mean);
            }
            for (int i = 0; i < mean.length; i++) { // Off an active bound, f rises in the first order.
                double z = centre.point()[i];
                mean[i] =
                        z == context.space().lower()[i] || z == context.space().upper()[i] ? z : mean[i];
            }
            Sample atMean = context.evaluator().evaluate(mean);
            answer = atMean.value() < bestLevel + CLEARLY_WORSE * noise ? atMean : centre;
        }
        if (answer.value() < bestLevel + CLEARLY_WORSE * noise) {
            double sum = answer.value();
            int count = 1;
            for (Visit visit : tail) {
                sum += visit.samples() * visit.value();
                count += visit.samples();
            }
            context.claim(Claim.at(answer, sum / count, noise / Math.sqrt(count)));
        }
    }

    /** Returns the most recent visits over which the net move is less than a random walk's, in the model's norm. */
    private int jittering(Sample centre, Metric metric, double[][] hessian, double noise) {
        int count = 0;
        double walked = 0;
        double[] later = new double[hessian.length];
        for (int back = 1; back <= LONGEST_TAIL * visits.size(); back++) {
            double[] offset =
                    metric.step(centre.point(), visits.get(visits.size() - back).point());
            double[] step = Vectors.plus(offset, -1, later);
            walked += Vectors.dot(step, Matrices.transposeTimes(hessian, step));
            double net = Vectors.dot(offset, Matrices.transposeTimes(hessian, offset));
            if (net > 2 * noise) {
                break;
            }
            count = net <= walked / 2 || net <= STILL * noise ? back : count;
            later = offset;
        }
        return count;
    }
}
