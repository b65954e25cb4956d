package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the presolve and the evaluator do for every method. */
class RunTest {
    private static final Solver AUTO = Auto.builder().build();

    private static Problem.Builder bowl() {
        return Problem.builder()
                .objective(x -> StrictMath.cosh(x[0] - 0.33) + (x[1] - 2.4) * (x[1] - 2.4))
                .start(1, 1);
    }

    @Test
    void observersSeeEveryEvaluationInOrderAndCanStopTheRun() {
        List<Evaluation> seen = new ArrayList<>();
        Problem problem = bowl().build();
        // sample: core
        RunOptions options = RunOptions.builder()
                .maxEvaluations(500)
                .timeLimit(Duration.ofMinutes(10))
                .onEvaluation(seen::add)
                .stopWhen(progress -> progress.best().value() < 1.01)
                .build();
        Result result = Auto.builder().build().minimize(problem, options);
        // end sample
        assertEquals(Termination.STOPPED, result.termination());
        assertEquals(
                LongStream.rangeClosed(1, result.evaluations()).boxed().toList(),
                seen.stream().map(Evaluation::number).toList());
        assertArrayEquals(seen.get(seen.size() - 1).point(), result.point());
    }

    @Test
    void aSpentClockStillGivesTheStart() {
        Result result = AUTO.minimize(
                bowl().build(), RunOptions.builder().timeLimit(Duration.ZERO).build());
        assertEquals(Termination.TIME_LIMIT, result.termination());
        assertEquals(1, result.evaluations());
    }

    @Test
    void aTargetFollowsTheSignOfTheGoal() {
        Problem hill = Problem.builder()
                .objective(x -> -StrictMath.cosh(x[0]))
                .maximize()
                .start(3)
                .build();
        Result result = AUTO.minimize(hill, RunOptions.builder().targetValue(-2).build());
        assertEquals(Termination.TARGET_REACHED, result.termination());
        assertTrue(result.value() >= -2);
    }

    @Test
    void exceptionsCountAsFailuresOnlyWhenAsked() {
        RuntimeException crash = new ArithmeticException();
        Problem problem = Problem.builder()
                .objective(x -> {
                    throw crash;
                })
                .start(1)
                .build();
        assertSame(crash, assertThrows(ArithmeticException.class, () -> AUTO.minimize(problem)));
        RunOptions tolerant = RunOptions.builder().exceptionsAreFailures().build();
        assertSame(
                crash,
                assertThrows(StartFailedException.class, () -> AUTO.minimize(problem, tolerant))
                        .getCause());
    }

    @Test
    void aLogScaleCrossesDecadesAndLandsOnItsBound() {
        Problem.Builder problem = Problem.builder()
                .objective(x -> StrictMath.pow(StrictMath.log10(x[0]) + 9, 2))
                .logScale(0)
                .start(100);
        assertEquals(1e-9, AUTO.minimize(problem.build()).point()[0], 1e-15);
        problem.bounds(new double[] {3e-7}, new double[] {1e3});
        assertEquals(3e-7, AUTO.minimize(problem.build()).point()[0]);
    }

    @Test
    void theFunctionSeesOnlyAllowedValues() {
        RunOptions options = RunOptions.builder()
                .onEvaluation(evaluation -> {
                    double[] x = evaluation.point();
                    assertEquals(Math.rint(x[0] * 10) / 10, x[0]);
                    assertTrue(List.of(1.0, 2.0, 2.5, 7.0).contains(x[1]));
                })
                .build();
        Result result = AUTO.minimize(
                bowl().stepped(0, 0.1).allowedValues(1, 1, 2, 2.5, 7).build(), options);
        assertArrayEquals(new double[] {0.3, 2.5}, result.point());
        assertArrayEquals(
                new double[] {0.33, 2}, AUTO.minimize(bowl().integer(1).build()).point(), 1e-6);
    }

    @Test
    void aDiscreteProblemWithNoFeasibleChoiceSaysSo() {
        Constraint between = Constraint.between(x -> x[1], 1.2, 1.8).named("gap");
        Result result = AUTO.minimize(bowl().integer(1).constraint(between).build());
        assertEquals(Termination.INFEASIBLE, result.termination());
        assertTrue(result.message().contains("'gap'"), result.message());
    }

    @Test
    void badInputNamesItsCauseOrAMethodThatTakesIt() {
        assertRefused("no variable 2", AUTO, problem -> problem.integer(2));
        assertRefused("whole number", AUTO, problem -> problem.start(0.5, 1).integer(0));
        assertRefused("increasing", AUTO, problem -> problem.allowedValues(0, 2, 1));
        assertRefused("allowed values", AUTO, problem -> problem.allowedValues(0, 2, 3));
        assertRefused("positive", AUTO, problem -> problem.start(-1, 1).logScale(0));
        assertRefused("scales have 1", AUTO, problem -> problem.scales(1));
        assertRefused("use auto", Newuoa.builder().build(), problem -> problem.integer(0));
        assertRefused("fibo", Newuoa.builder().build(), problem -> problem.constraint(Constraint.atMost(x -> x[0], 1)));
        assertRefused("residuals", GaussNewton.builder().build(), problem -> {});
        assertRefused(
                "fd-sqp", Fibo.builder().build(), problem -> problem.simulation(x -> x, new double[1], new double[1]));
    }

    private static void assertRefused(String words, Solver solver, Consumer<Problem.Builder> fault) {
        var thrown = assertThrows(IllegalArgumentException.class, () -> {
            Problem.Builder problem = bowl();
            fault.accept(problem);
            solver.check(problem.build());
        });
        assertTrue(thrown.getMessage().contains(words), thrown.getMessage());
    }

    @Test
    void aSecondKindForOneVariableIsRefusedRatherThanLost() {
        assertEquals(
                "variable 0 cannot have both integer and logScale; keep one",
                assertThrows(
                                IllegalArgumentException.class,
                                () -> bowl().integer(0).logScale(0))
                        .getMessage());
    }

    @Test
    void anInfeasibleEndingNamesTheWorstBlackBoxConstraint() {
        Problem problem = bowl().simulation(x -> new double[] {x[0], x[1], 7}, new double[] {0, 0}, new double[] {2, 4})
                .blackBoxNames("width", "stress")
                .build();
        String message = AUTO.minimize(
                        problem, RunOptions.builder().maxEvaluations(1).build())
                .message();
        assertTrue(message.endsWith("the worst violation is 3.00, in constraint 'stress'"), message);
    }
}
