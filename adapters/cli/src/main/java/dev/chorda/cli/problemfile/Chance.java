package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a problem file leaves to chance: {@code {seed}}, {@code deviation} and {@code probability}. The command keeps a
 * run's seed as one more number after its point.
 */
public final class Chance {
    public static final String SEED = "seed";

    private static final Pattern ABOUT_A_LIMIT = Pattern.compile("the probability of '(.*?)' (?:is|has|cannot) .*");

    /** Whether an argument or a template has the seed. */
    public final boolean isSeeded;

    private final ProgramTable program;
    private final List<ProblemFile.Limit> limits;
    private final double[] deviations;
    private final Map<String, Double> probabilities = new LinkedHashMap<>();

    /** Takes the variables as they were stated, each with its table, and whether a variable or a formula is named seed. */
    Chance(
            List<Variable> variables,
            List<Settings> tables,
            List<ProblemFile.Limit> limits,
            ProgramTable program,
            boolean isSeedTaken) {
        this.program = program;
        this.limits = limits;
        isSeeded = !isSeedTaken && program.hasSeed();
        deviations = new double[variables.size()];
        Arrays.setAll(deviations, j -> deviation(variables.get(j), tables.get(j)));
        for (ProblemFile.Limit limit : limits) {
            double probability = limit.table().number("probability", Double.NaN);
            if (probability < 0.5 || probability >= 1) {
                throw limit.table()
                        .error(
                                "probability",
                                "probability is the share of runs in which the limit must hold, from 0.5 to below 1; write 0.95 for 95%");
            }
            if (!Double.isNaN(probability)) {
                probabilities.put(limit.name(), probability);
            }
        }
    }

    private static double deviation(Variable variable, Settings table) {
        if (table.is("deviation", String.class)
                && table.text("deviation").orElseThrow().strip().endsWith("%")) {
            throw table.error(
                    "deviation",
                    "deviation is a number in the unit of " + variable.name() + "; write 0.2 for 1% of 20");
        }
        if (table.has("deviation") && variable.isCategorical()) {
            throw table.error(
                    "deviation",
                    "the values of " + variable.name() + " are names, which cannot scatter; remove deviation");
        }
        if (table.has("deviation") && variable.integer()) {
            throw table.error(
                    "deviation",
                    variable.name()
                            + " is a count, which cannot scatter; remove deviation, or write step = 1 in place of integer if it is a size");
        }
        return table.number("deviation", 0) == 0 ? 0 : table.positive("deviation", 0);
    }

    /** Refuses a format so coarse that the program would not see a variable scatter. */
    void requireVisible(List<Variable> printed, List<Settings> tables) {
        for (int j = 0; j < deviations.length; j++) {
            Variable variable = printed.get(j);
            double size = Double.isNaN(variable.start()) ? variable.upper() : variable.start();
            double deviation = deviations[j];
            if (deviation > 0
                    && variable.formats().stream()
                            .anyMatch(format -> StrictMath.pow(10, -format.decimalsOf(size)) > deviation)) {
                throw tables.get(j)
                        .error(
                                "deviation",
                                "the format of {" + variable.name() + "} rounds its deviation away; print more digits");
            }
        }
    }

    public boolean hasDeviations() {
        return Arrays.stream(deviations).anyMatch(deviation -> deviation > 0);
    }

    public boolean scatters(int variable) {
        return deviations[variable] > 0;
    }

    void stateTo(Problem.Builder problem) {
        for (int j = 0; j < deviations.length; j++) {
            if (scatters(j)) {
                problem.deviation(j, deviations[j]);
            }
        }
        probabilities.forEach(problem::probability);
    }

    /** A point followed by its seed, or the point itself if the seed is 0. */
    public static double[] call(double[] x, int seed) {
        double[] call = Arrays.copyOf(x, x.length + (seed == 0 ? 0 : 1));
        Arrays.fill(call, x.length, call.length, seed);
        return call;
    }

    /** Gives the library's complaint about a seed or a probability its line. Any other stays as it is. */
    public IllegalArgumentException withLine(IllegalArgumentException fault) {
        String message = String.valueOf(fault.getMessage());
        if (message.startsWith("the function ignores its seed")) {
            return program.seedError(
                    message.replace("the function", "the program").replace("give it no seed", "remove {seed}"));
        }
        Matcher about = ABOUT_A_LIMIT.matcher(message);
        Optional<ProblemFile.Limit> blamed = limits.stream()
                .filter(limit -> about.matches() && limit.name().equals(about.group(1)))
                .findFirst();
        return blamed.map(limit -> limit.table()
                        .error(
                                "probability",
                                message.replace("the function", "the program")
                                        .replace("give it a seed", "pass it {seed}")))
                .orElse(fault);
    }
}
