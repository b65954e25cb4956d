package dev.chorda.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What methods learn besides the answer. A run can stop at any evaluation, so they record it as they go. Values and
 * multipliers have the sign of minimization, and NaN or null means unknown.
 */
public final class Findings {
    private boolean converged;
    private double noiseLevel = Double.NaN;
    private double estimatedValue = Double.NaN;
    private double standardError = Double.NaN;
    private double @Nullable [] multipliers;
    private double @Nullable [][] jacobian;
    private final List<String> stages = new ArrayList<>();
    private double[] allowances = {};
    private String chosenBecause = "";
    private long subproblems;
    private long subproblemFallbacks;

    /** Records that the method has converged, and is from now on only refining or confirming. */
    public void markConverged() {
        converged = true;
    }

    public void recordNoiseLevel(double standardDeviation) {
        noiseLevel = standardDeviation;
    }

    /** Records an estimate of the noise-free value at the nominated answer. */
    public void recordEstimate(double value, double error) {
        estimatedValue = value;
        standardError = error;
    }

    /** Records the multipliers of the black-box constraints, then of the cheap ones. It keeps the array. */
    public void recordMultipliers(double[] values) {
        multipliers = values;
    }

    /** Records the residuals' Jacobian in the user's variables. It keeps the arrays. */
    public void recordJacobian(double[][] rows) {
        jacobian = rows;
    }

    /** Records the violation of each black-box constraint that its noise explains. It keeps the array. */
    public void recordAllowances(double[] violations) {
        allowances = violations;
    }

    /** Takes over whatever noise a part of the run found. */
    void takeNoiseFrom(Findings part) {
        if (!Double.isNaN(part.noiseLevel)) {
            noiseLevel = part.noiseLevel;
            allowances = part.allowances;
        }
    }

    /** Returns the violation of a constraint that noise explains, which is 0 unless some was found. */
    public double allowance(int row) {
        return row < allowances.length ? allowances[row] : 0;
    }

    public void recordStage(String name, String reason) {
        stages.add(name + ": " + (chosenBecause.isEmpty() ? reason : chosenBecause));
        chosenBecause = "";
    }

    /** Gives the reason for the next stage, whose method cannot know that it was chosen and not asked for. */
    public void explainNextStage(String reason) {
        chosenBecause = reason;
    }

    public void recordSubproblem(boolean fellBack) {
        subproblems++;
        subproblemFallbacks += fellBack ? 1 : 0;
    }

    public boolean hasConverged() {
        return converged;
    }

    public double noiseLevel() {
        return noiseLevel;
    }

    public double estimatedValue() {
        return estimatedValue;
    }

    public double standardError() {
        return standardError;
    }

    public double @Nullable [] multipliers() {
        return multipliers;
    }

    public double @Nullable [][] jacobian() {
        return jacobian;
    }

    public List<String> stages() {
        return List.copyOf(stages);
    }

    public long subproblems() {
        return subproblems;
    }

    public long subproblemFallbacks() {
        return subproblemFallbacks;
    }
}
