package dev.chorda.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.diagnosis.noise.Doubt;
import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Ending;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The leader, the second look and the noise tracker, with no method. */
class CourseTest {
    private static Outcome lookAt(ToDoubleFunction<double[]> function, double... point) {
        Rig rig = new Rig(point.length, 999, x -> new double[] {function.applyAsDouble(x)});
        Handover from = rig.course.beginning(false);
        from.start(rig.course);
        return Review.atEnd(rig.course, from.at(rig.at(point)).ending(Ending.RESOLVED, "claimed"));
    }

    @Test
    void aClaimLeadsOnlyWhileNoSampleIsLowerThanLuckExplains() {
        Rig rig = new Rig(1, 9, x -> x);
        rig.course.incumbent.allowFor(new Doubt(0.1, new double[] {0.8}, new double[0], true));
        rig.course.claim(Claim.at(rig.at(1), 1.05, 0.01));
        rig.at(0.5);
        assertEquals(1.05, rig.course.standing().value());
        rig.at(0.1);
        assertEquals(0.1, rig.course.leader().value());
        assertEquals(Double.NaN, rig.course.standing().value());
    }

    @Test
    void aClaimOfMultipliersLeavesTheLeaderAndTheLowestCanBeClaimedAgain() {
        Rig rig = new Rig(1, 9, x -> new double[] {x[0], x[0]}, 1, Rig.INF);
        rig.course.claim(Claim.at(rig.at(1)));
        rig.course.claim(Claim.pricing(new double[] {1}));
        rig.at(1 - 1e-7);
        assertEquals(1, rig.course.leader().value(), "the tolerance has bought the lower value");
        rig.course.claim(Claim.LOWEST);
        assertEquals(1 - 1e-7, rig.course.leader().value());
        rig.course.claim(Claim.UNPRICED);
        assertNull(rig.course.multipliers());
    }

    @Test
    void aSettledRunIsUnsettledByAClearGain() {
        Rig rig = new Rig(1, 9, x -> x);
        rig.at(1);
        rig.course.settle(true);
        rig.at(1 - 1e-5);
        assertTrue(rig.course.isSettled());
        rig.at(0.9);
        assertFalse(rig.course.isSettled());
        assertTrue(rig.course.wasEverSettled());
    }

    @Test
    void theSecondLookConfirmsAMinimumAndNothingElse() {
        assertEquals(
                Ending.RESOLVED,
                lookAt(x -> 1 + x[0] * x[0] + x[1] * x[1], 0, 0).ending());
        assertEquals(
                Ending.DESCENT,
                lookAt(x -> 1 + x[0] * x[0] + x[1] * x[1], 0.1, 0).ending());
        assertEquals(
                Ending.KINK,
                lookAt(x -> 1 + Math.abs(x[0] - x[1]) + 3 * Math.abs(x[0] + x[1]), 0, 0)
                        .ending());
        assertEquals(Ending.PLATEAU, lookAt(x -> 1, 0, 0).ending());
        assertEquals(Ending.NO_EFFECT, lookAt(x -> 1 + x[0] * x[0], 0, 0).ending());
        assertEquals(
                Ending.WALL,
                lookAt(x -> x[0] < 0 ? Double.NaN : 1 + x[0] + x[1] * x[1], 0, 0)
                        .ending());
        assertEquals(
                Ending.DESCENT,
                lookAt(
                                x -> StrictMath.pow(x[0] - x[1], 4)
                                        + StrictMath.pow(x[0] + x[1] - 2, 4)
                                        + (x[0] - 1) * (x[1] - 1),
                                1,
                                1)
                        .ending());
    }

    private static NoiseTracker measured(DoubleUnaryOperator spoil) {
        Rig rig = new Rig(2, 999, x -> new double[] {spoil.applyAsDouble(StrictMath.exp(x[0]) + x[1] * x[1])});
        Handover from = rig.course.beginning(false);
        from.noise().measure(from.start(rig.course));
        assertEquals(from.noise().isPresent(), rig.course.doubt().level() > 0);
        return from.noise();
    }

    @Test
    void theTrackerTellsEachKindOfNoiseAndItsLevel() {
        Random random = new Random(1);
        Map<Noise.Kind, NoiseTracker> trackers = Map.of(
                Noise.Kind.RANDOM, measured(value -> value + 1e-3 * random.nextGaussian()),
                Noise.Kind.REPEATABLE,
                        measured(value ->
                                value + 1e-3 * new SplittableRandom(Double.doubleToLongBits(value)).nextGaussian()),
                Noise.Kind.TERRACED, measured(value -> Math.rint(value * 300) / 300));
        trackers.forEach((kind, tracker) -> {
            assertEquals(kind, tracker.kind());
            assertEquals(0, StrictMath.log(tracker.level() / 1e-3), 1, kind.name());
        });
        assertFalse(measured(value -> value).isPresent());
    }

    @Test
    void aPlateauAgainstAWallIsNoMinimum() {
        assertEquals(
                Ending.NO_EFFECT,
                lookAt(x -> x[1] < 0 ? Double.NaN : 1 + x[0] * x[0], 0, 0).ending());
        assertEquals(
                Ending.RESOLVED,
                lookAt(x -> x[1] < 0 ? Double.NaN : 1 + x[0] * x[0] + x[1] * x[1], 0, 0)
                        .ending());
    }
}
