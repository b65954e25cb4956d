package dev.chorda;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.internal.stage.Stage;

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
        return Plan.of(new Stage() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public void check(String method, Evaluator evaluator) {
                Stage.requireOneObjective(method, evaluator);
            }

            @Override
            public Outcome run(Evaluator evaluator, Handover from) {
                from.start(evaluator);
                for (double radius = 1; radius > 1e-3; radius *= shrinkage) {
                    double[][] cloud = new double[5][];
                    for (int k = 0; k < cloud.length; k++) {
                        cloud[k] = evaluator.archive().best().point().clone();
                        for (int j = 0; j < cloud[k].length; j++) {
                            cloud[k][j] += radius * evaluator.random().gaussian();
                        }
                    }
                    evaluator.evaluateAll(cloud);
                    evaluator.finishIteration();
                }
                return from.ending(Ending.COMPLETE, "the cloud has shrunk");
            }
        });
    }
}
