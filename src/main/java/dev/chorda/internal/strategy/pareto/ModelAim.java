package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.method.modelsqp.Proposal;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Aims at a gap on the models of every output: it minimizes the largest of the objectives, each measured across the
 * gap. Unlike a weighted sum, that reaches the concave parts of a front too.
 */
final class ModelAim implements Filling.Aim {
    /** Of a range. */
    private static final double LARGEST_RADIUS = 0.3;

    /**
     * In radii: how far inside the limits the steps aim. A point just outside is lost, and one just inside loses
     * little.
     */
    private static final double LEAST_MARGIN = 1e-6;

    private static final double LARGEST_MARGIN = 0.1;

    /** Of the gap's widths: the least that a step must promise to reach into it. */
    private static final double LEAST_DEPTH = 0.05;

    private final Modeller modeller;
    private final List<Node> objectives;
    private double margin = 1e-3;

    ModelAim(Modeller modeller, List<Node> objectives) {
        this.modeller = modeller;
        this.objectives = objectives;
    }

    @Override
    public double @Nullable [] at(Staircase.Gap gap, Survey survey, int misses) {
        Cloud cloud = modeller.cloud;
        List<Site> sites = gap.members().stream().map(cloud::site).toList();
        Site centre = sites.get(misses % sites.size());
        double span = sites.stream()
                .mapToDouble(site -> cloud.distance(centre, site))
                .max()
                .orElseThrow();
        double radius = Math.min(LARGEST_RADIUS, span) * StrictMath.pow(0.7, misses);
        if (!(radius > 1e-9) || centre.sample.outputs().length == 0) {
            return null;
        }
        Node goal = Node.largest(IntStream.range(0, objectives.size())
                .mapToObj(k -> Node.affine(
                        -gap.upper()[k] / gap.width(k), new double[] {1 / gap.width(k)}, List.of(objectives.get(k))))
                .toList());
        modeller.roughness.follow(centre);
        Forecast step = new Proposal(
                        modeller,
                        modeller.program.aimingAt(goal),
                        modeller.around(centre, radius),
                        i -> true,
                        null,
                        0,
                        margin * radius)
                .step;
        boolean promises = step.goal() < -LEAST_DEPTH && step.shortfall() == 0;
        return promises
                ? step.x()
                : modeller.coverage(centre, radius, i -> false, 0).repair(x -> 0);
    }

    @Override
    public void learn(Site site) {
        if (!site.sample.failed()) {
            margin = Vectors.clamp(
                    margin * (modeller.context.shortfall(site.sample) > 0 ? 2 : 0.9), LEAST_MARGIN, LARGEST_MARGIN);
        }
    }
}
