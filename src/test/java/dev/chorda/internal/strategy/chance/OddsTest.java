package dev.chorda.internal.strategy.chance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OddsTest {
    /** From Abramowitz and Stegun's table 26.1. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.5",
        "-1, 0.158655253931457",
        "-2.9, 1.865813300384e-3",
        "-3.1, 9.67603213218e-4",
        "-5, 2.86651571879e-7"
    })
    void theNormalDistributionIsTheTabulatedOne(double z, double below) {
        assertEquals(below, Odds.below(z), 1e-9 * below);
        assertEquals(1 - below, Odds.below(-z), 1e-10);
        assertEquals(z, Odds.quantile(below), 1e-9);
    }

    @Test
    void noEventInSomeTrialsBoundsTheChanceExactly() {
        assertEquals(1 - StrictMath.pow(0.05, 1 / 299.0), Odds.highestChance(0, 299, 0.05), 1e-12);
        assertEquals(0, Odds.mostEvents(299, 0.01, 0.05));
        assertEquals(-1, Odds.mostEvents(298, 0.01, 0.05));
    }

    @Test
    void theMostEventsAreTheLastThatTheRiskAllows() {
        for (int trials = 30; trials < 20_000; trials = 3 * trials + 1) {
            int most = Odds.mostEvents(trials, 0.1, 0.05);
            assertTrue(
                    Odds.atMost(most, trials, 0.1) <= 0.05 && Odds.atMost(most + 1, trials, 0.1) > 0.05,
                    "of " + trials);
        }
    }
}
