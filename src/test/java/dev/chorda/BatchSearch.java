package dev.chorda;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;

/** A small method for testing what lies around methods: it shrinks a cloud of five points about the best so far. */
class BatchSearch extends Solver {
    private final String name;
    private final double shrinkage;

    BatchSearch(String name, double shrinkage) {
        this.name = name;
        this.shrinkage = shrinkage;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    int revision() {
        return 1;
    }

    @Override
    Plan plan() {
        return Plan.of(new Stage<Context>() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public void check(String method, Context context) {
                Stage.requireOneObjective(method, context);
            }

            @Override
            public Outcome run(Context context, Handover from) {
                from.start(context);
                for (double radius = 1; radius > 1e-3; radius *= shrinkage) {
                    double[][] cloud = new double[5][];
                    for (int k = 0; k < cloud.length; k++) {
                        cloud[k] = context.archive().best().point().clone();
                        for (int j = 0; j < cloud[k].length; j++) {
                            cloud[k][j] += radius * context.random().gaussian();
                        }
                    }
                    context.evaluator().evaluateAll(cloud);
                    context.finishIteration();
                }
                return from.ending(Ending.COMPLETE, "the cloud has shrunk");
            }
        });
    }
}
