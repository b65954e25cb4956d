package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.evaluation.Request;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Feeds busy workers from a distribution that goes on changing. A generation is whatever arrives first, so no update
 * waits for a straggler, and a member that was drawn before the last update joins the next generation.
 */
final class Pipeline {
    /** A member on its way, and where it was drawn, before any folding. */
    record Member(Request request, double[] drawn) {}

    private final Context context;
    private final Dispatch busy;
    private final Distribution distribution;
    private final Domain domain;
    private final List<Member> out = new ArrayList<>();

    Pipeline(Context context, Dispatch busy, Distribution distribution, Domain domain) {
        this.context = context;
        this.busy = busy;
        this.distribution = distribution;
        this.domain = domain;
    }

    /** Gives each free worker the next of these members, until one has arrived. Returns null if none is admitted. */
    @Nullable
    Member next(IntSupplier members) {
        while (out.stream().noneMatch(member -> member.request().isAnswered())) {
            for (int tries = 0; (busy.idle() > 0 || out.isEmpty()) && tries < 2 * busy.workers(); tries++) {
                double[] drawn = new double[context.dimension()];
                distribution.point(members.getAsInt(), drawn);
                double[] point = domain.folded(drawn);
                if (context.constraints().admits(point)) {
                    out.add(new Member(busy.submit(point), drawn));
                }
            }
            if (out.isEmpty()) {
                return null;
            }
            busy.await();
        }
        Member first = out.stream()
                .filter(member -> member.request().isAnswered())
                .findFirst()
                .orElseThrow();
        out.remove(first);
        return first;
    }

    Sample resultOf(Member member) {
        return busy.resultOf(member.request());
    }
}
