package dev.chorda.cli.problemfile;

import dev.chorda.cli.reading.EvaluationFailure;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What fills the placeholders at a point: the variables, any seed, and the formulas that some placeholder names. */
public record Filling(ProblemFile file) {
    public Map<String, Object> at(double[] x) throws EvaluationFailure {
        Map<String, Object> values = file.named(x);
        Map<String, double[]> point = file.valuesAt(x);
        for (String name : file.simulator.derived) {
            double value;
            try {
                value = file.vocabulary.formulas.valueOf(name, point)[0];
            } catch (IllegalArgumentException e) {
                throw new EvaluationFailure("for {" + name + "}, " + e.getMessage());
            }
            if (!Double.isFinite(value)) {
                throw new EvaluationFailure("{" + name + "} has no finite value here");
            }
            // A program that reads a count refuses a decimal point.
            values.put(name, value == Math.rint(value) && isCount(name) ? (Object) (long) value : (Object) value);
        }
        return values;
    }

    private boolean isCount(String formula) {
        Set<String> read = file.namesIn(formula);
        List<Variable> own = file.variables.stream()
                .filter(variable -> read.contains(variable.name()))
                .toList();
        return !own.isEmpty() && own.stream().allMatch(Variable::integer);
    }
}
