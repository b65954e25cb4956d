package dev.chorda.cli.report;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Auto;
import dev.chorda.Evaluation;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.study.Study;
import dev.chorda.testproblems.internal.design.Design;
import dev.chorda.testproblems.internal.design.Designs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The slopes that the evaluations of real runs give, against differences of the exact outputs. */
class DependenceTest {
    @TempDir
    Path directory;

    private ProblemFile fileOf(Design design, int start) throws IOException {
        StringBuilder text = new StringBuilder("[outputs.cost]\n[objective]\nexpression = 'cost'\n[variables]\n");
        for (int j = 0; j < design.lower().length; j++) {
            text.append("x" + j + " = { start = " + design.starts().get(start)[j] + ", lower = " + design.lower()[j]
                    + ", upper = " + design.upper()[j] + " }\n");
        }
        for (int i = 0; i < design.limits().size(); i++) {
            Design.Limit limit = design.limits().get(i);
            text.append("[constraints.c" + i + "]\n" + (limit.isCeiling() ? "upper = " : "lower = ") + limit.value()
                    + "\n");
        }
        return new ProblemFile(Files.writeString(directory.resolve("p.toml"), text));
    }

    /** A slope is wrong if it misses by a quarter of itself, and by a twentieth of the output's largest effect. */
    @ParameterizedTest
    @CsvSource({"15, 30", "5, 30", "5, 8", "4, 30"})
    void mostAreGivenAndFewOfThoseAreWrong(int digits, int budgetFactor) throws IOException {
        int all = 0;
        int given = 0;
        int wrong = 0;
        for (Design design : Designs.all()) {
            ProblemFile file = fileOf(design, digits % 2);
            List<Evaluation> made = new ArrayList<>();
            Result result = Auto.builder()
                    .build()
                    .minimize(
                            Study.withoutPast(file)
                                    .problem(x -> Arrays.stream(
                                                    design.simulator().apply(x))
                                            .map(value -> Double.parseDouble(Numbers.brief(value, digits)))
                                            .toArray()),
                            RunOptions.builder()
                                    .maxEvaluations(budgetFactor * (design.lower().length + 1L))
                                    .onEvaluation(made::add)
                                    .build());
            List<List<Dependence.Effect>> effects = new Dependence(file, result.answer(), made).of(Evaluation::outputs);
            for (int k = 0; k < effects.size(); k++) {
                double[] truth = effectsOverTheBox(design, result.point(), k);
                double largest = Arrays.stream(truth).map(Math::abs).max().orElseThrow();
                for (int j = 0; j < truth.length; j++) {
                    double effect = effects.get(k).get(j).slope() * (design.upper()[j] - design.lower()[j]);
                    all++;
                    given += Double.isNaN(effect) ? 0 : 1;
                    wrong += Math.abs(effect - truth[j]) > Math.max(Math.abs(truth[j]) / 4, largest / 20) ? 1 : 0;
                }
            }
        }
        String counts = String.format(
                Locale.ROOT,
                "%d digits, %d(n + 1) evaluations: %d of %d slopes given, %d wrong",
                digits,
                budgetFactor,
                given,
                all,
                wrong);
        System.out.println(counts);
        assertTrue(given >= 0.5 * all && wrong <= 0.02 * given, counts);
    }

    private static double[] effectsOverTheBox(Design design, double[] x, int output) {
        double[] effects = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double step = 1e-6 * x[j];
            double[] above = x.clone();
            double[] below = x.clone();
            above[j] += step;
            below[j] -= step;
            effects[j] = (design.simulator().apply(above)[output]
                            - design.simulator().apply(below)[output])
                    / (2 * step)
                    * (design.upper()[j] - design.lower()[j]);
        }
        return effects;
    }
}
