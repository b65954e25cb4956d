package dev.chorda.internal.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.formula.Node;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger, the archive and the order of points, each against its definition. */
class DoorTest {
    @Test
    void theLedgerCutsABatchToTheBudgetAndTakesItInIndexOrder() {
        Rig rig = new Rig(1, 3, x -> new double[] {x[0] == 2 ? Double.NaN : x[0]});
        rig.backend = batch -> IntStream.range(0, batch.size())
                .map(k -> batch.size() - 1 - k)
                .forEach(i -> batch.complete(i, batch.function().apply(batch.point(i))));
        Stop stop =
                assertThrows(Stop.class, () -> rig.course.evaluator().evaluateAll(new double[][] {{1}, {2}, {3}, {4}}));
        assertEquals(Termination.BUDGET_SPENT, stop.termination());
        assertEquals(
                List.of(1.0, 2.0, 3.0),
                rig.heard.stream().map(sample -> sample.point()[0]).toList());
        assertEquals(1, rig.course.evaluator().ledger().failures());
        assertEquals(0, rig.course.evaluator().ledger().failuresInARow());
    }

    @Test
    void theLedgerRefusesABackendThatLeavesAPointUnanswered() {
        Rig rig = new Rig(1, 9, x -> x);
        rig.backend = batch -> {};
        assertThrows(IllegalStateException.class, () -> rig.at(1));
    }

    @Test
    void theArchivesBestIsTheLowestFeasibleSampleOrElseTheNearestMiss() {
        Random random = new Random(1);
        Rig rig = new Rig(2, 999, x -> new double[] {x[0], x[1]}, -Rig.INF, -1.5);
        for (int k = 0; k < 200; k++) {
            rig.at(random.nextGaussian(), random.nextGaussian());
            Sample expected = Collections.min(
                    rig.heard,
                    Comparator.<Sample>comparingDouble(sample -> Math.max(-1.5, sample.point()[1]))
                            .thenComparingDouble(Sample::value));
            assertEquals(expected.number(), rig.course.archive().best().number());
        }
        assertTrue(rig.course.archive().hasFeasible());
    }

    @Test
    void theArchiveRanksAgainWhenALimitTurnsOutToBeRandom() {
        Rig rig = new Rig(1, 9, x -> new double[] {-x[0], x[0]}, -Rig.INF, 1);
        Sample safe = rig.at(0.5);
        Sample lucky = rig.at(0.99);
        assertEquals(lucky.number(), rig.course.archive().best().number());
        rig.course.ranking().limits().scatterBy(new double[] {0.1});
        assertEquals(safe.number(), rig.course.archive().best().number());
        assertTrue(rig.course.ranking().mayHold(lucky));
    }

    @Test
    void theArchiveKeepsRepeatsAndFindsTheMostPromisingNearMiss() {
        Rig rig = new Rig(1, 9, x -> new double[] {10 - x[0], x[0]}, -Rig.INF, 5);
        rig.at(1);
        rig.at(1);
        Sample nearMiss = rig.at(5.01);
        rig.at(9);
        assertEquals(
                List.of(2),
                rig.course.archive().repeats().stream().map(List::size).toList());
        assertEquals(
                nearMiss.number(),
                rig.course.archive().mostPromising(rig.course.space()).number());
    }

    @Test
    void theRankingWeighsEachViolationByItsConstraintsSize() {
        Ranking ranking = new Rig(1, 9, x -> x, -Rig.INF, 1e6, -Rig.INF, 2).course.ranking();
        assertEquals(1, ranking.worstRow(new double[] {1.01e6, 2.2}));
        assertEquals(0.1, ranking.shortfall(new double[] {1.01e6, 2.2}), 1e-12);
        assertEquals(0, ranking.shortfall(new double[] {1e6, 2 + 1e-7}));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e-3, 1, 1e9})
    void aToleranceIsAtMostAMillionthOfTheFirstValuesWhateverComesLater(double unit) {
        Rig rig = new Rig(1, 9, x -> new double[] {0, unit * x[0]}, -Rig.INF, 0);
        DoubleStream.of(1, 1.2, 0.5, 1e9).forEach(rig::at);
        assertEquals(Math.min(1e-6, 1.2e-6 * unit), rig.course.ranking().tolerance(0), 1e-9 * Math.min(1, unit));
    }

    @Test
    void theOutputMapTurnsSignsAppliesFormulasAndKnowsAFailure() {
        Formula goal = new Formula("", "a-x", List.of(Node.input(1).minus(Node.input(0))), Double.NaN, Double.NaN);
        Formula limit = new Formula(
                "top", "max(a,b)", List.of(Node.largest(List.of(Node.input(1), Node.input(2)))), -Rig.INF, 9);
        List<OutputMap.Output> outputs = Stream.of("a", "b", "unused")
                .map(name -> new OutputMap.Output(name, 1))
                .toList();
        OutputMap map = new OutputMap(1, outputs, List.of(goal), false, new double[] {-1}, List.of(limit));
        assertArrayEquals(new double[] {-3, 5, 7}, map.responses(new double[] {2}, new double[] {5, 7, Double.NaN}));
        assertEquals(0, map.responses(new double[] {2}, new double[] {5, Double.NaN, 1}).length);
        assertThrows(IllegalArgumentException.class, () -> map.responses(new double[] {2}, new double[] {5, 7}));
    }
}
