package dev.chorda.internal.method.bundle;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.Cloud;

/**
 * A trust-region bundle method (Schramm and Zowe, 1992) as a stage. A gradient costs n evaluations, so it buys one only
 * where a step has shown that the planes lack something.
 *
 * @param yields whether to end with {@link Ending#MISFIT} where the planes gain slowly, or cannot prove a minimum
 */
public record BundleMethod(boolean yields) implements Stage<Context> {

    @Override
    public boolean needsScales() {
        return true;
    }

    @Override
    public String name() {
        return "bundle";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Sample start = from.start(context);
        if (!from.noise().isPresent() && from.noise().kind() != Noise.Kind.KINK) {
            from.noise().measure(start); // Noise far below the kink may still be far above the differences.
        }
        if (from.noise().isRandom() || (yields && from.noise().isPresent())) {
            return from.at(start).ending(Ending.KINK, Outcome.KINK);
        }
        context.claim(Claim.LOWEST);
        Cloud cloud = new Cloud(context);
        Bundle bundle = new Bundle(new Chart(cloud, start), from.noise());
        Cutting cutting = new Cutting(bundle, cloud.site(start));
        Ending ending = cutting.run();
        Sample best = context.archive().best();
        if (yields && (ending == Ending.KINK || cutting.isInValley())) {
            return from.at(best).shaped(cutting.shape()).ending(Ending.MISFIT, "the kink runs along a valley");
        }
        String account =
                switch (ending) {
                    case SEARCHED -> "the cutting planes at the kink promise less than the tolerance";
                    case INFEASIBLE -> Outcome.INFEASIBLE;
                    case WALL -> Outcome.WALL;
                    case NOISE_FLOOR ->
                        "rounding or noise hides the last gains at a kink; print more digits, or state the parts of a maximum as separate outputs";
                    default ->
                        "the cutting planes gain too slowly at a kink; state the parts of a maximum as separate outputs";
                };
        return from.at(context.archive().hasFeasible() ? best : cutting.centre().sample)
                .ending(ending == Ending.NOISE_FLOOR ? Ending.KINK : ending, account);
    }
}
