package dev.chorda.internal.numerics.difference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StencilTest {
    @ParameterizedTest
    @EnumSource(Stencil.class)
    void cancelsEveryTaylorTermBelowItsRemainder(Stencil stencil) {
        for (int k = 0; k < stencil.remainderOrder; k++) {
            assertEquals(k == stencil.order ? 1 : 0, stencil.quotient.moment(k), 1e-14, "(3.3.2), term " + k);
            assertEquals(0, stencil.test.moment(k), 1e-14, "(3.3.4), term " + k);
        }
        assertTrue(Math.abs(stencil.test.moment(stencil.remainderOrder)) > 1e-2);
        assertEquals(1, stencil.test.absoluteSum(), 1e-15);
    }

    @ParameterizedTest
    @CsvSource({
        "FORWARD,3",
        "CENTRAL,3",
        "FORWARD_3_POINT,3.69",
        "FORWARD_4_POINT,8.25",
        "CENTRAL_4_POINT,2.5",
        "SECOND_CENTRAL,3"
    })
    void hasTheBestRatioOfTheDissertationsTable(Stencil stencil, double ratio) {
        assertEquals(ratio, stencil.bestRatio, 0.005);
    }
}
