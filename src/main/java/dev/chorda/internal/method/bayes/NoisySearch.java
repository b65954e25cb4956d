package dev.chorda.internal.method.bayes;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.process.Belief;
import dev.chorda.internal.surrogate.process.Emulator;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bayesian optimization of one objective under random noise. Every evaluation counts towards the means everywhere, so
 * no point needs repeats. Its leader is the evaluation with the lowest mean, which owes nothing to its own luck alone.
 */
public final class NoisySearch {
    /** For each variable: the evaluations after which regression near the leader gains as much, and costs less time. */
    private static final int ALLOWANCE = 30;

    /** Fewer than this leave that regression too little to begin with. */
    private static final int LEAST_ALLOWANCE = 100;

    /** One in this many points tries for a gain itself, since the answer must be a point that was run. */
    private static final int TURNS = 3;

    private final Context context;
    private final NoiseTracker noise;
    private final BitSet random;
    private final Advisor advisor;
    private int turn;

    /** Takes which responses differ between calls at one point. */
    public NoisySearch(Context context, NoiseTracker noise, BitSet random) {
        this.context = context;
        this.noise = noise;
        this.random = random;
        advisor = new Advisor(context, random);
    }

    /** Searches until its allowance is spent, and returns its leader, with the noise measured there. */
    public Sample run(int batchSize) {
        int allowance =
                Math.min(Observations.CAPACITY, Math.max(LEAST_ALLOWANCE, ALLOWANCE * (context.dimension() + 1)));
        Sample leader = claimLeader();
        while (context.evaluator().count() < allowance && Rounds.play(context, batchSize, this::next)) {
            leader = claimLeader();
            context.finishIteration();
        }
        // The processes' noise is that of the whole box, and the local methods need that at the leader.
        noise.repeat(leader);
        return leader;
    }

    /** Under simulated limits the doubt is mostly about where those lie, which points on them settle. */
    private double @Nullable [] next(List<double[]> running) {
        return !advisor.beliefs.limits.isEmpty() || ++turn % TURNS == 0
                ? advisor.improving(running, 0)
                : advisor.informing(running);
    }

    private Sample claimLeader() {
        Beliefs beliefs = advisor.beliefs;
        beliefs.update();
        beliefs.await(List.of());
        Sample leader = beliefs.leader().sample();
        double[] place = beliefs.leader().place();
        double[] means = leader.responses().clone();
        double[] errors = new double[means.length];
        double[] levels = Vectors.of(means.length, j -> random.get(j) ? Double.NaN : 0);
        for (Beliefs.Quantity limit : beliefs.limits) {
            Side side = limit.side();
            if (side != null && random.get(side.response())) {
                Belief excess = limit.emulator().estimate(place);
                means[side.response()] = side.end() + side.sign() * excess.mean();
                errors[side.response()] = excess.deviation();
                levels[side.response()] = limit.emulator().noise();
            }
        }
        Emulator objective = beliefs.objectives.get(0).emulator();
        boolean isRandom = context.outputs().residuals() || random.get(0);
        levels[0] = isRandom && !context.outputs().residuals() ? objective.noise() : levels[0];
        Belief value = isRandom ? objective.estimate(place) : new Belief(leader.value(), 0);
        Claim claim = Claim.at(leader, value.mean(), value.deviation());
        OutputMap outputs = context.outputs();
        if (Vectors.isFinite(levels)) {
            noise.forget();
            noise.adopt(leader, new Noise(Noise.Kind.RANDOM, levels, means, 1));
            context.ranking().limits().scatterBy(outputs.constraints(levels));
            claim = claim.pooling(outputs.constraints(means), outputs.constraints(errors));
        } else { // Some random response has no process of its own.
            noise.moveTo(leader);
            noise.findsRandomNoise(leader);
            claim = outputs.constraintCount() == 0 ? claim.pooling(new double[0], new double[0]) : claim;
        }
        context.claim(claim);
        return leader;
    }
}
