package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A parabola along each continuous coordinate of a point, for the objective and every constraint, from two evaluations
 * each. An arm's length is a guess, so it is widened until it shows an effect, and shortened while the effect is out of
 * all proportion. The lengths at which that ends are the coordinates' true scales.
 */
final class Star {
    /** A failure that repeats at this many shorter lengths is a wall, and no bad luck. */
    private static final int RETREATS = 2;

    private static final double RETREAT = 0.4;

    /** The factor on an arm that showed nothing. Under noise the window between nothing and too much is narrower. */
    private static final double WIDENING = 100;

    private static final double WIDENING_UNDER_NOISE = 8;

    /** The factor on an arm whose effect is excessive. */
    private static final double SHORTENING = 0.01;

    /** A constraint that bends by this share of its size over an arm is no parabola there. */
    private static final double LARGEST_BEND = 0.01;

    /** Of its size: an exact constraint must not pass an arm that is far too short for a noisy objective. */
    private static final double FAINT_BESIDE_NOISE = 1e-3;

    /** An arm keeps this many roundings of its coordinate. */
    private static final double LEAST_ROUNDINGS = 1e3;

    private static final int MAX_ROUNDS = 30;

    /** Keeping every residual of every arm must not cost more memory than this many numbers. */
    private static final long MAX_KEPT = 4 << 20;

    /** One evaluation along a coordinate. Its values are the objective and all constraints, or null if it has none. */
    private record Arm(double offset, double @Nullable [] values, double[] responses) {}

    final Sample centre;

    /** The objective and all constraints at the centre. */
    final double[] values;

    /** The arms' lengths; 0 for a discrete coordinate. */
    final double[] lengths;

    private final Context context;
    private final Space space;
    private final double[] faint;
    private final double[] firstLengths;
    private final Arm[] arms;
    private final int[] retreats;
    private final boolean[] effect;

    /** The coordinates that a kept limit holds back, which is an effect and no wall; and those that it holds both ways. */
    private final boolean[] barred;

    private final boolean[] leans;

    private final double[] edges;
    private final double[] largestChanges;
    private final boolean noisy;
    private final boolean reuses;
    private final double excessive;
    private boolean flat = true;

    /**
     * Evaluates the arms.
     *
     * @param faint the change of the objective that counts as no effect
     * @param excessive the change of the objective that shows an arm to be far too long
     */
    Star(Context context, Handover at, double[] guesses, double faint, double excessive) {
        this.context = context;
        this.excessive = excessive;
        space = context.space();
        centre = at.centre();
        values = valuesAt(centre.point(), centre.responses());
        noisy = at.noise().isPresent();
        reuses = !at.noise().isRandom() && context.archive().size() > 0;
        double[] noise = Arrays.copyOf(at.noise().ofSimulation().levels(), values.length);
        this.faint = Vectors.of(
                values.length,
                k -> k == 0
                        ? faint
                        : Math.max(
                                Margins.CLEAR * noise[k] + Margins.FAINT_UNDER_CONSTRAINTS * Math.abs(values[k]),
                                noisy ? FAINT_BESIDE_NOISE * context.ranking().size(k - 1) : 0));
        int n = guesses.length;
        firstLengths = Vectors.of(
                n, i -> space.isDiscrete(i) ? 0 : Math.min(guesses[i], (space.upper()[i] - space.lower()[i]) / 3));
        lengths = firstLengths.clone();
        arms = new Arm[2 * n];
        retreats = new int[2 * n];
        effect = new boolean[n];
        barred = new boolean[n];
        leans = new boolean[n];
        edges = new double[n];
        largestChanges = new double[n];
        BitSet open = new BitSet();
        for (int i = 0; i < n; i++) {
            place(i, open);
        }
        for (int round = 0; round < MAX_ROUNDS && !open.isEmpty(); round++) {
            int[] pending = open.stream().toArray();
            evaluate(pending);
            open.clear();
            Arrays.stream(pending).map(k -> k / 2).distinct().forEach(i -> review(i, open));
        }
        for (int i = 0; i < n; i++) {
            if (barred[i] && arms[2 * i].values() == null && arms[2 * i + 1].values() == null) {
                leanOut(i);
            }
        }
    }

    /** Returns the objective and all constraints, for responses that did not fail. */
    double[] valuesAt(double[] point, double[] responses) {
        return Vectors.join(
                context.outputs().valueAndConstraints(responses),
                context.constraints().values(point));
    }

    /** Puts a coordinate's arms on both sides, or both on one side if a bound is near. */
    private void place(int i, BitSet open) {
        double above = space.upper()[i] - centre.point()[i];
        double below = centre.point()[i] - space.lower()[i];
        double first = above >= below ? lengths[i] : -lengths[i];
        double second = Math.min(above, below) >= lengths[i] ? -first : first / 2;
        aim(2 * i, first, open);
        aim(2 * i + 1, second, open);
    }

    private void aim(int k, double offset, BitSet open) {
        double z = centre.point()[k / 2];
        arms[k] = new Arm((z + offset) - z, null, new double[0]);
        open.set(k, arms[k].offset() != 0);
    }

    private double[] point(int k) {
        double[] point = centre.point().clone();
        point[k / 2] += arms[k].offset();
        return point;
    }

    private void evaluate(int[] pending) {
        int[] unknown = Arrays.stream(pending).filter(this::needsEvaluation).toArray();
        context.evaluator()
                .sampler()
                .evaluate(
                        unknown.length,
                        (j, point) -> {
                            Vectors.copy(centre.point(), point);
                            point[unknown[j] / 2] += arms[unknown[j]].offset();
                        },
                        (j, value, responses) -> take(unknown[j], responses));
    }

    private boolean needsEvaluation(int k) {
        Sample known = reuses ? context.archive().at(point(k)) : null;
        if (known != null) {
            take(k, known.responses());
        }
        boolean isBarred = known == null
                && context.constraints().isStrict()
                && !context.constraints().admits(point(k));
        // A limit that became strict because the function fails beyond it is a wall after all.
        barred[k / 2] |= isBarred && context.constraints().keepsLinear();
        return known == null && !isBarred;
    }

    private void take(int k, double[] responses) {
        if (responses.length > 0) {
            double[] all = valuesAt(context.constraints().count() > 0 ? point(k) : centre.point(), responses);
            boolean keeps = (long) responses.length * arms.length <= MAX_KEPT;
            arms[k] = new Arm(arms[k].offset(), Vectors.isFinite(all) ? all : null, keeps ? responses : new double[0]);
        }
    }

    /**
     * In a corner of a bound and a strict limit, a coordinate moves only if others make room. Their parabolas are known,
     * so what they add is taken off again.
     */
    private void leanOut(int i) {
        double[] z = centre.point();
        double inwards = space.upper()[i] - z[i] >= z[i] - space.lower()[i] ? lengths[i] : -lengths[i];
        double[] wish = z.clone();
        wish[i] += inwards;
        double[] move = Vectors.plus(FeasibleStart.nearestInside(context, wish), -1, z);
        for (int k = 2 * i; k <= 2 * i + 1 && move[i] * inwards > 0; k++) {
            double share = k % 2 == 0 ? 1 : 0.5;
            double[] point = Vectors.plus(z, share, move);
            Sample end = context.constraints().admits(point)
                    ? context.evaluator().sampler().evaluate(point)
                    : Sample.unevaluated(point);
            if (!end.failed()) {
                double[] all = valuesAt(end.point(), end.responses());
                Arrays.setAll(
                        all,
                        f -> all[f] - share * Vectors.dot(move, Vectors.of(z.length, j -> j == i ? 0 : slope(j, f))));
                arms[k] = new Arm(share * move[i], all, new double[0]);
            }
        }

        leans[i] = true;
    }

    private void review(int i, BitSet open) {
        largestChanges[i] = Math.max(largestChanges[i], change(i, 0));
        if (!effect[i] && !noisy && lengths[i] > firstLengths[i]) {
            noteEdge(i);
        }
        effect[i] |= IntStream.range(0, values.length).anyMatch(k -> showsEffect(i, k));
        if (arms[2 * i].values() == null || arms[2 * i + 1].values() == null) {
            // A failure ends the widening, but is no effect: a plateau may lie against a wall.
            effect[i] |= lengths[i] > firstLengths[i];
            flat = false;
            for (int k = 2 * i; k <= 2 * i + 1; k++) {
                if (arms[k].values() == null && retreats[k]++ <= RETREATS) {
                    aim(
                            k,
                            retreats[k] <= RETREATS
                                    ? RETREAT * arms[k].offset()
                                    : RETREAT * RETREAT * arms[k ^ 1].offset() / 2,
                            open);
                }
            }
            return;
        }
        flat &= lengths[i] != firstLengths[i] || change(i, 0) == 0;
        double length = lengths[i];
        if (!effect[i]) {
            lengths[i] = Math.min(space.widest(i, centre.point()), length * (noisy ? WIDENING_UNDER_NOISE : WIDENING));
        } else if (length <= firstLengths[i] && isExcessive(i)) {
            lengths[i] = Math.max(length * SHORTENING, LEAST_ROUNDINGS * Math.ulp(centre.point()[i]));
        }
        if (lengths[i] != length) {
            place(i, open);
        }
    }

    /** Returns whether some arm failed at every length. */
    boolean touchesWall() {
        return IntStream.range(0, retreats.length).anyMatch(k -> retreats[k] > RETREATS && !barred[k / 2]);
    }

    /**
     * Returns the offset of a widened arm that failed or changed much, while the opposite one changed nothing;
     * otherwise 0.
     */
    double offsetBeyondPlateau(int i) {
        return edges[i];
    }

    private void noteEdge(int i) {
        for (int k = 2 * i; k <= 2 * i + 1; k++) {
            int other = k ^ 1;
            boolean isLevel = arms[other].values() != null
                    && IntStream.range(0, values.length).allMatch(j -> Math.abs(rise(other, j)) <= faint[j]);
            boolean isBeyond = arms[k].values() == null || Math.abs(rise(k, 0)) > WIDENING * faint[0];
            if (isLevel && isBeyond && arms[k].offset() * arms[other].offset() < 0) {
                edges[i] = arms[k].offset();
            }
        }
    }

    private boolean isExcessive(int i) {
        return change(i, 0) > excessive
                || IntStream.range(1, values.length)
                        .anyMatch(k -> Math.abs(curvature(i, k)) * Vectors.square(lengths[i])
                                > Math.max(
                                        LARGEST_BEND * context.ranking().size(k - 1),
                                        faint[k] / Vectors.square(SHORTENING)));
    }

    /** Returns the largest change of a function over a coordinate's arms. */
    double change(int i, int function) {
        return Math.max(Math.abs(rise(2 * i, function)), Math.abs(rise(2 * i + 1, function)));
    }

    boolean showsEffect(int i, int function) {
        return change(i, function) > faint[function];
    }

    private double rise(int k, int function) {
        double[] there = arms[k].values();
        return there == null ? 0 : there[function] - values[function];
    }

    /** Returns a function's slope along a coordinate. */
    double slope(int i, int function) {
        return slope(i, rise(2 * i, function), rise(2 * i + 1, function));
    }

    private double slope(int i, double firstRise, double secondRise) {
        double a = arms[2 * i].offset();
        double b = arms[2 * i + 1].offset();
        if (isWhole(i)) {
            return (firstRise / a * b - secondRise / b * a) / (b - a);
        }
        return arms[2 * i].values() != null ? firstRise / a : arms[2 * i + 1].values() != null ? secondRise / b : 0;
    }

    /** Returns a function's second derivative along a coordinate, or 0 if an arm is missing. */
    double curvature(int i, int function) {
        double a = arms[2 * i].offset();
        double b = arms[2 * i + 1].offset();
        return isWhole(i) ? 2 * (rise(2 * i, function) / a - rise(2 * i + 1, function) / b) / (a - b) : 0;
    }

    boolean isWhole(int i) {
        return arms[2 * i].values() != null
                && arms[2 * i + 1].values() != null
                && arms[2 * i].offset() != arms[2 * i + 1].offset();
    }

    /** Returns whether a coordinate has an arm on each side. */
    boolean isCentred(int i) {
        return isWhole(i) && arms[2 * i].offset() * arms[2 * i + 1].offset() < 0;
    }

    /**
     * Returns the step to the arm that is lowest by some measure of its values, or null if none is below the centre.
     */
    double @Nullable [] lowestArm(ToDoubleFunction<double[]> merit, double margin) {
        double least = merit.applyAsDouble(values) - margin;
        int lowest = -1;
        for (int k = 0; k < arms.length; k++) {
            double[] there = arms[k].values();
            if (there != null && !leans[k / 2] && merit.applyAsDouble(there) < least) {
                least = merit.applyAsDouble(there);
                lowest = k;
            }
        }
        return lowest < 0 ? null : Vectors.plus(point(lowest), -1, centre.point());
    }

    /** Returns whether no first arm changed the objective by a single bit. */
    boolean isFlat() {
        return flat;
    }

    /** Returns whether a continuous coordinate changed nothing, however far it went. */
    boolean isIdle(int i) {
        return lengths[i] > 0 && !effect[i] && !barred[i];
    }

    /** Returns the largest change of the objective that a coordinate has made, at any length. */
    double largestChange(int i) {
        return largestChanges[i];
    }

    /**
     * Returns the factor by which an arm's length had to change. One that went from no effect to too much met a jump,
     * which shows no scale.
     */
    double correction(int i) {
        boolean metJump = lengths[i] > firstLengths[i] && change(i, 0) > excessive;
        return effect[i] && !metJump ? lengths[i] / firstLengths[i] : 1;
    }

    /** Returns the Jacobian of the first responses in the user's variables, or null if it was too large to keep. */
    double @Nullable [][] jacobian(int count) {
        if ((long) centre.responses().length * arms.length > MAX_KEPT
                || IntStream.range(0, leans.length).anyMatch(i -> leans[i])) {
            return null;
        }
        double[][] rows = new double[count][];
        Arrays.setAll(
                rows,
                j -> space.gradientToUser(
                        centre.point(),
                        Vectors.of(
                                lengths.length,
                                i -> slope(i, riseOfResponse(2 * i, j), riseOfResponse(2 * i + 1, j)))));
        return rows;
    }

    private double riseOfResponse(int k, int response) {
        return arms[k].values() == null ? 0 : arms[k].responses()[response] - centre.responses()[response];
    }
}
