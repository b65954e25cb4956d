package dev.chorda.internal.method.bundle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import org.junit.jupiter.api.Test;

class PlanesTest {
    private static final double[] UNITS = {1, 1, 1};
    private final RandomSource random = new RandomSource(4);

    /** Twenty tangent planes of curvature · ‖u‖². */
    private Planes tangents(double curvature) {
        Planes planes = new Planes(20);
        for (int k = 0; k < 20; k++) {
            double[] u = Vectors.of(3, i -> random.gaussian());
            planes.add(
                    new Planes.Plane(u, curvature * Vectors.dot(u, u), Vectors.of(3, i -> 2 * curvature * u[i]), 0),
                    UNITS);
        }
        return planes;
    }

    @Test
    void aTangentMissesAParabolaByItsSquaredDistanceOnEitherSide() {
        for (double curvature : new double[] {3, -3}) {
            Planes planes = tangents(curvature);
            assertArrayEquals(
                    Vectors.of(20, k -> 3 * Vectors.square(Vectors.norm(planes.planes.get(k).place))),
                    planes.depths(new double[3], 0, UNITS),
                    1e-12);
        }
    }

    @Test
    void onlyAConvexFunctionKeepsItsFarPlanes() {
        Planes convex = tangents(1);
        convex.keepWithin(new double[3], UNITS, 1e-3);
        assertTrue(convex.isConvex());
        assertEquals(20, convex.planes.size());
        Planes concave = tangents(-1);
        concave.keepWithin(new double[3], UNITS, 1e-3);
        assertFalse(concave.isConvex());
        assertEquals(1, concave.planes.size());
    }
}
