package dev.chorda;

import dev.chorda.internal.run.Method;

/** A small method for testing what lies around methods: it shrinks a cloud of five points about the best so far. */
final class BatchSearch extends Solver {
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
    Method method() {
        return evaluator -> {
            evaluator.start();
            for (double radius = 1; radius > 1e-3; radius *= shrinkage) {
                double[][] cloud = new double[5][];
                for (int k = 0; k < cloud.length; k++) {
                    cloud[k] = evaluator.best().point().clone();
                    for (int j = 0; j < cloud[k].length; j++) {
                        cloud[k][j] += radius * evaluator.random().gaussian();
                    }
                }
                evaluator.evaluateAll(cloud);
                evaluator.finishIteration();
            }
            return Termination.CONVERGED;
        };
    }
}
