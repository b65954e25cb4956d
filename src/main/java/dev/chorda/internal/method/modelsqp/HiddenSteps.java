package dev.chorda.internal.method.modelsqp;

/** Counts the steps whose gains the noise has hidden, since such steps last added up to a gain that shows. */
final class HiddenSteps {
    private double lowestMerit = Double.POSITIVE_INFINITY;
    private int count;

    /** Takes one more, from a centre of this modelled merit, and returns the count. */
    int add(double merit, double noise) {
        if (merit < lowestMerit - Tuning.HIDDEN * noise) {
            lowestMerit = merit;
            count = 0;
        }
        return ++count;
    }

    void reset() {
        count = 0;
    }
}
