package dev.chorda.internal.run;

import dev.chorda.internal.diagnosis.noise.Doubt;
import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The leader of a run, which can stop at any evaluation. It is the archive's best, unless a method proposes
 * another: under noise the best is only the luckiest, and under constraints it may owe its value to the tolerance. A
 * proposal stands for as long as no feasible sample is lower by more than those two explain.
 */
final class Incumbent {
    /** Multipliers are estimates, so a violation may buy this many times what they say. */
    private static final double PRICE_MARGIN = 2;

    /** An answer that falls by more than this share of its value had not converged. */
    private static final double REFUTING_GAIN = 1e-3;

    private final Archive archive;
    private final Ranking ranking;
    private @Nullable Claim proposal;
    private @Nullable Claim pooled;
    private Doubt doubt = Doubt.NONE;
    private double @Nullable [] multipliers;
    private double settledValue = Double.NaN;
    private boolean everSettled;

    // Observers ask after every evaluation, and the cheap constraints need not be called each time.
    private @Nullable Claim answer;
    private long bestWhenDecided;

    Incumbent(Archive archive, Ranking ranking) {
        this.archive = archive;
        this.ranking = ranking;
    }

    /** Takes the leader and the multipliers of a claim, as far as it has them. */
    void take(Claim claim) {
        if (claim.leader() != null) {
            proposal = claim.isLowest() ? null : claim;
            pooled = claim.limited() == null ? pooled : claim;
        }
        if (claim.multipliers() != null) {
            multipliers = claim.multipliers().length == 0 ? null : claim.multipliers();
        }
        answer = null;
    }

    /** Returns the latest claim that rests on all the evaluations around it, until the stages after it have converged. */
    @Nullable
    Claim pooled() {
        return pooled;
    }

    void dropPooled() {
        pooled = null;
    }

    /** Takes what noise explains. */
    void allowFor(Doubt noise) {
        doubt = noise;
        ranking.roughenBy(noise.roughness());
        answer = null;
    }

    Doubt doubt() {
        return doubt;
    }

    double @Nullable [] multipliers() {
        return multipliers;
    }

    /** Notes that a stopping test was met at the answer, so that what follows only refines or confirms it. */
    void settle() {
        if (ranking.mayHold(sample())) {
            settledValue = sample().value();
            everSettled = true;
        }
    }

    /** Notes that a stopping test was met at the answer, which a look has yet to confirm. */
    void noteTest() {
        everSettled |= ranking.mayHold(sample());
    }

    /** Notes that the test was refuted. */
    void unsettle() {
        settledValue = Double.NaN;
    }

    /** Returns whether a stopping test was met at the answer, or at one that was much the same. */
    boolean isSettled() {
        return settledValue - sample().value() <= luck() + REFUTING_GAIN * Math.abs(settledValue) + Vectors.EPSILON;
    }

    boolean wasEverSettled() {
        return everSettled;
    }

    Sample sample() {
        return proposal == null && archive.front().members().isEmpty() ? archive.best() : leaderOf(answer());
    }

    static Sample leaderOf(Claim claim) {
        return Objects.requireNonNull(claim.leader());
    }

    /** Returns the leader, with any estimate that came with it. */
    Claim answer() {
        Sample compromise = archive.front().compromise();
        if (compromise != null) {
            return Claim.at(compromise);
        }
        Sample best = archive.best();
        if (answer == null || bestWhenDecided != best.number()) {
            answer = proposal == null || overrules(best, leaderOf(proposal)) ? Claim.at(best) : proposal;
            bestWhenDecided = best.number();
        }
        return answer;
    }

    private boolean overrules(Sample best, Sample sample) {
        if (best.failed() || !archive.hasFeasible() || best.number() == sample.number()) {
            return false;
        }
        if (sample.failed() || !ranking.mayHold(sample)) {
            return true;
        }
        double bought = 0;
        if (multipliers != null && best.value() < sample.value()) {
            double[] violations = ranking.violations(best);
            for (int row = 0; row < violations.length; row++) {
                bought += PRICE_MARGIN * Math.abs(multipliers[row]) * violations[row];
            }
        }
        return best.value() < sample.value() - luck() - bought;
    }

    /** Returns how far below its true standing luck can put a sample, in the objective and through its constraints. */
    double luck() {
        double luck = doubt.luck()[0];
        for (int row = 0; multipliers != null && row + 1 < doubt.luck().length; row++) {
            luck += Math.abs(multipliers[row]) * doubt.luck()[row + 1];
        }
        return luck;
    }

    /** Follows a change of coordinates. */
    void convert(UnaryOperator<Sample> conversion) {
        if (pooled != null) {
            pooled = new Claim(
                    conversion.apply(leaderOf(pooled)),
                    pooled.value(),
                    pooled.standardError(),
                    null,
                    null,
                    pooled.limited());
        }
        if (proposal != null) {
            proposal = Claim.at(conversion.apply(leaderOf(proposal)), proposal.value(), proposal.standardError());
        }
        answer = null;
    }
}
