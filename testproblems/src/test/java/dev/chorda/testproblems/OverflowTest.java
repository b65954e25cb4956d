package dev.chorda.testproblems;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.testproblems.compare.Comparison;
import dev.chorda.testproblems.compare.RunRecord;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OverflowTest {
    /** A restart on Osborne's second function can sample a value of 1e195, and the model's step is then NaN. */
    @Test
    void aModelThatOverflowsDoesNotHangTheRun() throws Exception {
        List<RunRecord> runs = Comparison.builder()
                .problems(List.of(MoreWild.problems().get(37)))
                .solvers("gauss-newton")
                .noise(1e-5)
                .seeds(3)
                .build()
                .run()
                .runs();
        for (RunRecord run : runs) {
            assertTrue(Set.of("converged", "budget-spent").contains(run.termination()), run.termination());
        }
    }
}
