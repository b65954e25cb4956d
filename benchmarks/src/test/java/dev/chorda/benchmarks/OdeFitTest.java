package dev.chorda.benchmarks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class OdeFitTest {
    @Test
    void autoRecoversTheRatesThroughALooseIntegrator() {
        assertArrayEquals(new double[] {1.5, 1, 3, 1}, OdeFit.fit(OdeModel.PREDATION, "auto", 1e-4, 1), 1e-2);
    }
}
