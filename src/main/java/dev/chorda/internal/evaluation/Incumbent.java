package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The leader of a run, which can stop at any evaluation. It is the archive's best, unless a method proposes
 * another: under noise the best is only the luckiest, and under constraints it may owe its value to the tolerance. A
 * proposal stands for as long as no feasible sample is lower by more than those two explain.
 */
public final class Incumbent {
    /**
     * A point, with what is known of the noise-free value there.
     *
     * @param value NaN if there is no noise, or the sample was chosen for its own value
     */
    public record Estimate(Sample sample, double value, double standardError) {}

    /**
     * What noise explains.
     *
     * @param level the standard deviation of the objective; NaN if there is no noise
     * @param luck how far luck can lower the objective, followed by how far it can move each black-box constraint
     * @param roughness the deviation of the noise that repeats, in each black-box constraint
     */
    public record Doubt(double level, double[] luck, double[] roughness, boolean isRandom) {
        public static final Doubt NONE = new Doubt(Double.NaN, new double[1], new double[0], false);
    }

    /** Multipliers are estimates, so a violation may buy this many times what they say. */
    private static final double PRICE_MARGIN = 2;

    /** An answer that falls by more than this share of its value had not converged. */
    private static final double REFUTING_GAIN = 1e-3;

    private final Archive archive;
    private final Ranking ranking;
    private @Nullable Estimate proposal;
    private Doubt doubt = Doubt.NONE;
    private double @Nullable [] multipliers;
    private double settledValue = Double.NaN;
    private boolean everSettled;

    // Observers ask after every evaluation, and the cheap constraints need not be called each time.
    private @Nullable Estimate answer;
    private long bestWhenDecided;

    Incumbent(Archive archive, Ranking ranking) {
        this.archive = archive;
        this.ranking = ranking;
    }

    /** Proposes a sample, whose own value is the estimate. */
    public void propose(Sample sample) {
        propose(sample, Double.NaN, Double.NaN);
    }

    /** Proposes a sample, with an estimate of its noise-free value. */
    public void propose(Sample sample, double value, double standardError) {
        proposal = new Estimate(sample, value, standardError);
        answer = null;
    }

    /** Makes the best sample the answer again, now and as it improves. */
    public void withdraw() {
        proposal = null;
        answer = null;
    }

    /** Takes what noise explains. Only the noise tracker calls this. */
    public void allowFor(Doubt noise) {
        doubt = noise;
        ranking.roughenBy(noise.roughness());
        answer = null;
    }

    public Doubt doubt() {
        return doubt;
    }

    /** Takes the multipliers of the black-box constraints, then of the cheap ones. It keeps the array. */
    public void price(double @Nullable [] estimates) {
        multipliers = estimates;
        answer = null;
    }

    public double @Nullable [] multipliers() {
        return multipliers;
    }

    /** Notes that a stopping test was met at the answer, so that what follows only refines or confirms it. */
    public void settle() {
        if (ranking.mayHold(sample())) {
            settledValue = sample().value();
            everSettled = true;
        }
    }

    /** Notes that a stopping test was met at the answer, which a look has yet to confirm. */
    public void claim() {
        everSettled |= ranking.mayHold(sample());
    }

    /** Notes that the test was refuted. */
    public void unsettle() {
        settledValue = Double.NaN;
    }

    /** Returns whether a stopping test was met at the answer, or at one that was much the same. */
    public boolean isSettled() {
        return settledValue - sample().value() <= luck() + REFUTING_GAIN * Math.abs(settledValue) + Vectors.EPSILON;
    }

    public boolean wasEverSettled() {
        return everSettled;
    }

    public Sample sample() {
        return proposal == null && archive.front().members().isEmpty() ? archive.best() : answer().sample();
    }

    public Estimate answer() {
        Sample compromise = archive.front().compromise();
        if (compromise != null) {
            return new Estimate(compromise, Double.NaN, Double.NaN);
        }
        Sample best = archive.best();
        if (answer == null || bestWhenDecided != best.number()) {
            Estimate chosen = proposal == null || overrules(best, proposal)
                    ? new Estimate(best, Double.NaN, Double.NaN)
                    : proposal;
            answer = chosen;
            bestWhenDecided = best.number();
        }
        return answer;
    }

    private boolean overrules(Sample best, Estimate proposed) {
        Sample sample = proposed.sample();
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
    public double luck() {
        double luck = doubt.luck()[0];
        for (int row = 0; multipliers != null && row + 1 < doubt.luck().length; row++) {
            luck += Math.abs(multipliers[row]) * doubt.luck()[row + 1];
        }
        return luck;
    }

    /** Follows a change of coordinates. */
    void convert(UnaryOperator<Sample> conversion) {
        if (proposal != null) {
            propose(conversion.apply(proposal.sample()), proposal.value(), proposal.standardError());
        }
        answer = null;
    }
}
