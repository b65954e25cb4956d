package dev.chorda.internal.diagnosis;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.evaluation.Outliers;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries to refute a claim of a minimum, in about 2n + 2 evaluations, with nothing that the method believed. It lays a
 * {@link Star} around the point, follows any way down that this shows, and then asks whether the star could be trusted:
 * a kink, a plateau, a wall of failures or unnoticed noise all stop a method that takes the function to be smooth.
 */
public final class SecondLook {
    /** Of a coordinate's size: far above the methods' own accuracy, and short enough for a parabola to fit. */
    static final double SHORTEST_ARM = 0x1p-13;

    private static final double LONGEST_ARM = 0x1p-3;

    /** A scale that is wrong by this factor is revised. */
    static final double MISJUDGED = 50;

    /**
     * An arm that changes the value by this many times its size, or by this share of all that was gained, is too long.
     */
    private static final double OUT_OF_PROPORTION = 1e3;

    private static final double SHARE_OF_GAIN = 0.03;

    /** An arm is shortened only if its effect is this many times a faint one, so that some is left. */
    private static final double AMPLE = 1e5;

    /** In deviations of the noise: a change that shows a variable to have an effect, if a weak one. */
    private static final double PLAIN = 5;

    private final Context context;
    private final Space space;
    private final Handover at;
    private final Sample centre;
    private final double armShare;
    private final Star star;
    private final StarModel model;
    private final double notable;
    private final Margins margins;
    private final WayDown wayDown;

    /** Lays the star around a point that has a value. */
    public SecondLook(Context context, Handover at) {
        this.context = context;
        this.at = at;
        space = context.space();
        centre = at.centre();
        margins = new Margins(context, at);
        double gain = context.gainAt(centre);
        double noise = Math.max(at.noise().isPresent() ? at.noise().lagrangianLevel() : 0, Math.ulp(centre.value()));
        double relative = noise / Math.max(gain > 0 && !at.noise().isPresent() ? 0 : Math.abs(centre.value()), gain);
        // A power of two, so that a later run of the same study finds its arms in the archive.
        armShare =
                Vectors.clamp(Math.scalb(1.0, Math.getExponent(StrictMath.cbrt(relative))), SHORTEST_ARM, LONGEST_ARM);
        double[] resolution = at.resolution();
        double[] guesses = Vectors.of(
                space.dimension(),
                i -> Math.max(armShare * space.size(i, centre.point()), resolution == null ? 0 : resolution[i]));
        double visible = margins.visible();
        star = new Star(context, at, guesses, visible, Math.max(AMPLE * visible, excessiveChange(gain)));
        model = new StarModel(context, star);
        notable = margins.notable() + model.valueOfTolerance();
        wayDown = new WayDown(margins, star, model, notable);
    }

    private double excessiveChange(double gain) {
        double size = Math.abs(centre.value());
        boolean isSizable = size > Margins.FAINT_UNDER_CONSTRAINTS * Math.min(1, gain);
        return Math.min(
                isSizable ? OUT_OF_PROPORTION * size : Double.POSITIVE_INFINITY,
                gain > 0 ? SHARE_OF_GAIN * gain : Double.POSITIVE_INFINITY);
    }

    static Star starAt(Context context, Handover at) {
        return new SecondLook(context, at).star;
    }

    /** Returns the claim if it stands, and otherwise what was found instead. */
    public Verdict judge(Outcome claim) {
        Sample lower = wayDown.find();
        double[] sizes = revisedSizes(lower == null ? centre : lower);
        if (lower != null || Arrays.stream(sizes).anyMatch(size -> size > 0)) {
            return new Verdict(
                    at.at(lower == null ? wayDown.lowest() : lower).ending(Ending.DESCENT, Outcome.DESCENT), sizes);
        }
        return new Verdict(trust(claim));
    }

    /** No way down has shown, so it asks whether the star could have shown one. */
    private Outcome trust(Outcome claim) {
        boolean isWalled = wayDown.isBlocked()
                || (star.touchesWall() && model.decrease > notable && claim.ending() != Ending.SEARCHED);
        if (isWalled || context.evaluator().ledger().unusableInARow() > 0) {
            context.evaluator().requireService();
        }
        if (isWalled) {
            return at.at(centre).ending(Ending.WALL, Outcome.WALL);
        }
        boolean vanishes = margins.vanishes(notable);
        boolean takenForSmooth = claim.ending() != Ending.SEARCHED && !vanishes;
        // Under constraints a constant objective asks only for a feasible point.
        if (takenForSmooth
                && !at.noise().isPresent()
                && (!context.isConstrained() || Outliers.looksTyped(centre.value()))
                && star.isFlat()
                && hasContinuous()) {
            return at.at(centre).ending(Ending.PLATEAU, Outcome.PLATEAU);
        }
        // Averaging has coped with any kink in a function whose noise is random.
        boolean isAveraged = claim.ending() == Ending.REFINED && at.noise().isRandom();
        if (takenForSmooth && (wayDown.isBelied() || isRough(isAveraged ? Double.POSITIVE_INFINITY : Margins.CLEAR))) {
            return kinkOrNoise();
        }
        String idleness = vanishes ? null : idleness();
        int[] tied = vanishes || idleness != null ? new int[0] : undetermined();
        if (tied.length > 0) {
            idleness = space.names(tied)
                    + " make up for each other here, so the data do not determine them; fix one, or try another start";
        }
        return idleness == null ? at.ending(claim.ending(), claim.account()) : at.ending(Ending.NO_EFFECT, idleness);
    }

    /** Says what the arms have shown of the coordinates that no minimum holds in place; null if there are none. */
    private @Nullable String idleness() {
        double noise = at.noise().isPresent() ? at.noise().level() : 0;
        int[] idle = IntStream.range(0, space.dimension())
                .filter(i -> star.offsetBeyondPlateau(i) != 0
                        || (star.isIdle(i) && (noise == 0 || star.largestChange(i) < PLAIN * noise)))
                .toArray();
        if (idle.length == 0) {
            return null;
        }

        String finding = noise > 0
                ? String.format(
                        Locale.ROOT,
                        "moving %s changed the value by at most %.2g, beside noise of %.2g",
                        space.names(idle),
                        Arrays.stream(idle)
                                .mapToDouble(star::largestChange)
                                .max()
                                .orElseThrow(),
                        noise)
                : space.names(idle) + (idle.length == 1 ? " has" : " have") + " no effect here"
                        + (Arrays.stream(idle).allMatch(star::isIdle) ? "" : ", on one side at least");
        return finding
                + "; check that the function reads every variable, fix what it does not need, or try another start";
    }

    private int[] undetermined() {
        boolean isPlainFit = context.outputs().residuals() && !context.isConstrained();
        double[][] rows = isPlainFit ? star.jacobian(centre.responses().length) : null;
        return rows == null
                ? new int[0]
                : FlatValley.coordinates(space, centre, rows, margins.faint(), wayDown::sampleAt);
    }

    private boolean isRough(double deviations) {
        // One short step can meet the parabola by chance. A promise that was not kept, or noise, calls for more.
        boolean isDoubtful = !context.isConstrained() && (at.noise().isPresent() || model.decrease > notable);
        return new KinkTest(context, star, margins.blurs(star.values, deviations), wayDown::sampleAt)
                .findsRoughness(isDoubtful);
    }

    private boolean hasContinuous() {
        return Vectors.maxNorm(star.lengths) > 0;
    }

    /**
     * Returns what a Gauss-Newton step promises a fit, in the parameters that no bound holds; infinity if that is not known.
     *
     * @param price what a move across a parameter's own size must gain
     */
    double promiseOfFit(double price) {
        double[] z = centre.point();
        double[][] rows = star.jacobian(centre.responses().length);
        if (rows == null || star.touchesWall()) {
            return Double.POSITIVE_INFINITY;
        }
        double[][] columns = Matrices.transpose(
                Arrays.stream(rows).map(row -> space.gradientFromUser(z, row)).toArray(double[][]::new));
        for (int i = 0; i < z.length; i++) {
            Vectors.scale(model.boundMultipliers[i] == 0 ? space.size(i, z) : 0, columns[i]);
        }
        double[][] normal = Matrices.times(columns, Matrices.transpose(columns));
        IntStream.range(0, z.length).forEach(i -> normal[i][i] += price);
        double[] gradient = Matrices.times(columns, centre.responses());
        return Matrices.inverse(normal)
                .map(inverse -> Vectors.dot(gradient, Matrices.times(inverse, gradient)))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Gives the run the multipliers and the Jacobian of the star, unless a method has given its own. */
    public void claimDerivatives() {
        if (context.multipliers() == null && context.isConstrained()) {
            context.claim(Claim.pricing(model.multipliers));
        }
        context.findings().recordBoundMultipliers(space.gradientToUser(centre.point(), model.boundMultipliers));
        OutputMap outputs = context.outputs();
        if (outputs.residuals()
                && !space.hasDependents()
                && context.findings().jacobian() == null
                && !at.noise().isPresent()) {
            double[][] jacobian = star.jacobian(centre.responses().length - outputs.constraintCount());
            if (jacobian != null) {
                context.findings().recordJacobian(() -> jacobian);
            }
        }
    }

    /**
     * Returns each coordinate's scale if the arms, or the way down, have shown it to be wrong by decades; otherwise
     * NaN.
     */
    private double[] revisedSizes(Sample lower) {
        double[] z = lower.point();
        return Vectors.of(z.length, i -> {
            double shown = star.correction(i) < 1
                    ? star.lengths[i] / armShare
                    : space.size(i, centre.point()) * star.correction(i);
            if (star.correction(i) < 1) {
                return shown < 1 / MISJUDGED ? shown : Double.NaN;
            }
            double move = Math.abs(z[i] - centre.point()[i]);
            boolean mayHaveMisled = star.correction(i) > MISJUDGED
                    && star.offsetBeyondPlateau(i) == 0
                    && (Math.abs(model.step[i]) > star.lengths[i]
                            || (shown > MISJUDGED * MISJUDGED && star.isCentred(i)));
            double size = Math.max(move, mayHaveMisled ? shown : 0);
            return size > MISJUDGED ? size : Double.NaN;
        });
    }

    private Outcome kinkOrNoise() {
        if (at.needsNoLevel(context) && !at.noise().findsRandomNoise(centre)) {
            return at.at(centre).ending(Ending.KINK, "the function has a kink here, or is rough at the final radius");
        }
        if (!at.noise().isPresent() && at.noise().kind() != Noise.Kind.KINK) {
            at.noise().measure(centre);
            if (at.noise().isPresent()) {
                return at.ending(Ending.NOISE, "the function is noisy");
            }
        }
        return at.at(centre).ending(Ending.KINK, Outcome.KINK);
    }
}
