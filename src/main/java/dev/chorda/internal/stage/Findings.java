package dev.chorda.internal.stage;

import dev.chorda.internal.problem.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What methods learn besides the answer. A run can stop at any evaluation, so they record it as they go. */
public final class Findings {
    private final List<String> stages = new ArrayList<>();
    private String stage = "";
    private @Nullable Supplier<double[][]> jacobian;
    private double @Nullable [] boundMultipliers;
    private List<Sample> minima = List.of();
    private long subproblems;
    private long subproblemFallbacks;

    /** Records that a stage begins. One that has already run for the same reason is listed once. */
    public void recordStage(String name, String reason) {
        stage = name;
        String entry = name + ": " + reason;
        if (!stages.contains(entry)) {
            stages.add(entry);
        }
    }

    /** Records the residuals' Jacobian in the user's variables. Most are replaced unread, so it is made on demand. */
    public void recordJacobian(Supplier<double[][]> rows) {
        jacobian = rows;
    }

    /**
     * Records the multiplier of each of the user's variables' bounds, in the sign of minimization. It keeps the array.
     */
    public void recordBoundMultipliers(double[] multipliers) {
        boundMultipliers = multipliers;
    }

    /** Records the distinct local minima, the best first. */
    public void recordMinima(List<Sample> samples) {
        minima = List.copyOf(samples);
    }

    /** Takes what a part of the run found at its answer. */
    public void takeDerivativesFrom(Findings part) {
        jacobian = part.jacobian;
        boundMultipliers = part.boundMultipliers;
    }

    public void recordSubproblem(boolean fellBack) {
        subproblems++;
        subproblemFallbacks += fellBack ? 1 : 0;
    }

    public List<String> stages() {
        return List.copyOf(stages);
    }

    /** Returns the name of the stage that is running. */
    public String stage() {
        return stage;
    }

    public double @Nullable [][] jacobian() {
        return jacobian == null ? null : jacobian.get();
    }

    public double @Nullable [] boundMultipliers() {
        return boundMultipliers;
    }

    public List<Sample> minima() {
        return minima;
    }

    public long subproblems() {
        return subproblems;
    }

    public long subproblemFallbacks() {
        return subproblemFallbacks;
    }
}
