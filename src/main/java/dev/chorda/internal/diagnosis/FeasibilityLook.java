package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.design.Scout;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The second look at a point where a method has given up on feasibility. Methods do that where a scale is so wrong that
 * they see no slope, and where the violation has a kink. So this finds each coordinate's scale from the violation, and
 * searches without slopes if there is a kink. Last it looks across the bounds. While a cheap constraint is violated, it evaluates nothing.
 */
public final class FeasibilityLook {
    /** A move that changes the violation by this share of it is a hundredth of the way, and shows the scale. */
    private static final double VISIBLE = 0.01;

    /** The first move, as a share of the coordinate's size, and the factor from each to the next. */
    private static final double FIRST_MOVE = 0.01;

    private static final double GROWTH = 10;

    /** A move that changes the violation by this many times its size is far too long. */
    private static final double OUT_OF_PROPORTION = 10;

    /** From the rounding of a coordinate to its size. */
    private static final int MAX_SHORTENINGS = 14;

    /**
     * Over a tenth of a move, a smooth minimum rises by a hundredth as much, and a kink by a tenth. This lies between.
     */
    private static final double KINKED_RISE = 0.04;

    /** At a smooth minimum of the violation no move gains this share of it. */
    private static final double LEVEL = 1e-3;

    /** The search at a kink gives up after this many trials for each coordinate without a notable gain. */
    private static final int PATIENCE = 40;

    private static final double NOTABLE_GAIN = 0.05;

    /** If this share of the search's trials fail, it is a wall that holds the violation up. */
    private static final double BLOCKED = 0.1;

    /** The one-fifth rule: a success lengthens the steps as much as four failures shorten them. */
    private static final double AFTER_SUCCESS = 1.5;

    private static final double AFTER_FAILURE = StrictMath.pow(AFTER_SUCCESS, -0.25);

    private final Context context;
    private final Space space;
    private final Sample centre;
    private final boolean cheapOnly;
    private final double[] sizes;
    private final double violation;
    private Sample best;
    private double least;

    private FeasibilityLook(Context context, Sample centre) {
        this.context = context;
        this.centre = centre;
        space = context.space();
        Ranking ranking = context.ranking();
        sizes = Vectors.of(ranking.count(), ranking::size);
        double[] violations = ranking.violations(centre);
        cheapOnly = IntStream.range(context.outputs().constraintCount(), sizes.length)
                .anyMatch(row -> violations[row] > ranking.tolerance(row));
        violation = violationAt(centre);
        best = centre;
        least = violation;
    }

    /** Returns a better point or better scales to go on from, or else that no feasible point is near. */
    public static Verdict at(Context context, Handover end) {
        int row = context.ranking().worstRow(context.ranking().values(end.centre()));
        boolean mayBeRough = 0 <= row
                && row < context.outputs().constraintCount()
                && context.ranking().limits().isEquality(row);
        if (mayBeRough
                && !end.centre().failed()
                && !end.noise().isPresent()
                && context.space().hasContinuous()) {
            end.noise().moveTo(end.centre());
            end.noise().measure(end.centre());
            if (context.ranking().mayHold(end.centre())) {
                return new Verdict(end.ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR));
            }
        }
        FeasibilityLook look = new FeasibilityLook(context, end.centre());
        return look.violation > 0 && Double.isFinite(look.violation)
                ? look.judge(end)
                : new Verdict(end.ending(Ending.INFEASIBLE, Outcome.INFEASIBLE));
    }

    private Verdict judge(Handover end) {
        double[] moves = Vectors.of(space.dimension(), this::visibleMove);
        double[] scales = Vectors.of(moves.length, i -> {
            double scale = moves[i] / VISIBLE;
            return scale > SecondLook.MISJUDGED * SecondLook.MISJUDGED / GROWTH || scale < 1 / SecondLook.MISJUDGED
                    ? scale / GROWTH
                    : Double.NaN;
        });
        boolean misjudged = Arrays.stream(scales).anyMatch(scale -> scale > 0);
        boolean isBlocked = !misjudged && isKinked(moves) && search(moves) > BLOCKED;
        if (!misjudged && !hasGained()) {
            scout();
        }
        if (least > 0 && isBlocked) {
            return new Verdict(end.at(best).ending(Ending.WALL, Outcome.WALL_BEFORE_FEASIBLE));
        }
        return misjudged || hasGained()
                ? new Verdict(end.at(best).ending(Ending.DESCENT, Outcome.DESCENT), scales)
                : new Verdict(end.ending(Ending.INFEASIBLE, Outcome.INFEASIBLE));
    }

    private boolean hasGained() {
        return least < (1 - NOTABLE_GAIN) * violation;
    }

    /** A constraint that is flat here shows no way, and a local minimum of the violation proves nothing elsewhere. */
    private void scout() {
        for (List<double[]> look :
                Scout.around(space, centre.point(), context.settings().seed())) {
            for (int k = 0; k < look.size() && !hasGained(); k++) {
                trial(look.get(k));
            }
        }
    }

    /** Returns the shortest move along a coordinate that changes the violation visibly, or 0 if none does. */
    private double visibleMove(int i) {
        if (space.isDiscrete(i)) {
            return 0;
        }
        double widest = space.widest(i, centre.point());
        double move = Math.min(widest, FIRST_MOVE * Math.max(1, space.size(i, centre.point())));
        double change = changeOver(i, move);
        for (int k = 0; k < MAX_SHORTENINGS && change > OUT_OF_PROPORTION * violation; k++) {
            move /= GROWTH;
            change = changeOver(i, move);
        }
        while (change < VISIBLE * violation && move < widest) {
            move = Math.min(widest, GROWTH * move);
            change = changeOver(i, move);
        }
        // Shortened as on a parabola, which errs on the long side for a line.
        return change >= VISIBLE * violation ? move * Math.sqrt(VISIBLE * violation / change) : 0;
    }

    /** Returns the larger change of the violation, of a move either way; NaN if both fail. */
    private double changeOver(int i, double move) {
        double up = Math.abs(riseAlong(i, move));
        double down = Math.abs(riseAlong(i, -move));
        return Double.isNaN(up) || down > up ? down : up;
    }

    private double riseAlong(int i, double move) {
        double[] point = centre.point().clone();
        point[i] += move;
        return trial(point) - violation;
    }

    private boolean isKinked(double[] moves) {
        double[] z = centre.point();
        double[] step = context.random().direction(z.length);
        Arrays.setAll(step, i -> step[i] * moves[i]);
        double far = trial(Vectors.plus(z, 1, step)) + trial(Vectors.plus(z, -1, step)) - 2 * violation;
        double near =
                trial(Vectors.plus(z, 1 / GROWTH, step)) + trial(Vectors.plus(z, -1 / GROWTH, step)) - 2 * violation;
        return !(near <= KINKED_RISE * far && least > (1 - LEVEL) * violation);
    }

    /** Takes random steps from the best point, for as long as they pay. Returns the share of them that failed. */
    private double search(double[] moves) {
        int trials = 0;
        int failures = 0;
        double length = GROWTH;
        double mark = least;
        double[] drift = new double[moves.length];
        for (int idle = 0; least > 0 && idle < PATIENCE * moves.length; idle++) {
            double[] step = Vectors.plus(context.random().direction(moves.length), 1, drift);
            double[] from = best.point();
            double before = least;
            double reach = length;
            double there = trial(Vectors.of(step.length, i -> from[i] + reach * step[i] * moves[i]));
            boolean gains = there < before;
            trials++;
            failures += Double.isNaN(there) ? 1 : 0;
            length = Math.max(1, length * (gains ? AFTER_SUCCESS : AFTER_FAILURE));
            // A ridge leaves few ways down, so the steps lean towards those that have gained.
            drift = gains ? Vectors.of(step.length, i -> step[i] / Vectors.norm(step)) : drift;
            Vectors.scale(gains ? 1 : AFTER_FAILURE, drift);
            if (least < (1 - NOTABLE_GAIN) * mark) {
                mark = least;
                idle = 0;
            }
        }
        return failures / Math.max(1.0, trials);
    }

    /** Returns the violation at a point, which is NaN after a failure, and notes the least. */
    private double trial(double[] point) {
        space.clamp(point);
        if (Arrays.equals(point, centre.point())) {
            return violation;
        }
        context.evaluator().checkInterruption();
        Sample sample = cheapOnly || !context.constraints().admits(point)
                ? Sample.unevaluated(point)
                : context.evaluator().sampler().evaluate(point);
        double there = cheapOnly || !sample.failed() ? violationAt(sample) : Double.NaN;
        if (there < least) {
            least = there;
            best = sample;
        }
        return there;
    }

    private double violationAt(Sample sample) {
        double[] violations = context.ranking().violations(sample);
        int first = cheapOnly ? context.outputs().constraintCount() : 0;
        return Vectors.norm(Vectors.of(sizes.length - first, k -> violations[first + k] / sizes[first + k]));
    }
}
