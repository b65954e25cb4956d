package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Termination;
import java.util.List;
import java.util.Random;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.nonlinear.vector.leastsquares.GaussNewtonOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.orekit.errors.OrekitException;
import org.orekit.estimation.leastsquares.BatchLSEstimator;
import org.orekit.estimation.measurements.ObservableSatellite;
import org.orekit.estimation.measurements.Position;
import org.orekit.frames.Frame;
import org.orekit.frames.FramesFactory;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.Orbit;
import org.orekit.orbits.OrbitType;
import org.orekit.orbits.PositionAngleType;
import org.orekit.propagation.conversion.KeplerianPropagatorBuilder;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;
import org.orekit.utils.ParameterDriver;

/** The swap in Orekit's own {@link BatchLSEstimator}. */
class OrbitDeterminationTest {
    /** An estimator that has run, and the position that it found. */
    private record Found(BatchLSEstimator estimator, Vector3D position) {
        static Found by(LeastSquaresOptimizer optimizer, Tracking tracking, int limit) {
            BatchLSEstimator estimator = tracking.estimator(optimizer, limit);
            return new Found(
                    estimator, estimator.estimate()[0].getInitialState().getPosition());
        }

        double[] biases() {
            return estimator.getMeasurementsParametersDrivers(true).getDrivers().stream()
                    .mapToDouble(ParameterDriver::getValue)
                    .toArray();
        }

        /** Compares the positions and biases in metres, and the covariances as correlations. */
        void assertSameAs(Found other, double tolerance) {
            RealMatrix expected = other.estimator.getPhysicalCovariances(1e-20);
            RealMatrix actual = estimator.getPhysicalCovariances(1e-20);
            for (int i = 0; i < expected.getRowDimension(); i++) {
                for (int j = 0; j <= i; j++) {
                    double unit = Math.sqrt(expected.getEntry(i, i) * expected.getEntry(j, j));
                    assertEquals(expected.getEntry(i, j), actual.getEntry(i, j), tolerance * unit);
                }
            }
            assertEquals(0, position.distance(other.position), tolerance);
            assertArrayEquals(other.biases(), biases(), tolerance);
        }
    }

    private static List<ResidualOptimizer> optimizers() {
        return List.of(
                new FdLevenbergMarquardtOptimizer(),
                AutoOptimizer.leastSquares(),
                new InterpolationGaussNewtonOptimizer());
    }

    @ParameterizedTest
    @CsvSource({
        "CARTESIAN, 0, 1200",
        "CARTESIAN, 0, 10",
        "CARTESIAN, 1e-3, 1200",
        "CARTESIAN, 10, 50000",
        "CIRCULAR, 1e-3, 1200",
        "EQUINOCTIAL, 1, 1200",
        "KEPLERIAN, 1e-3, 1200"
    })
    void findsTheStockOrbitWithinTheEvaluationsThatStockNeeds(OrbitType elements, double tolerance, double offset) {
        Tracking tracking = new Tracking(elements, tolerance, offset, 0, 1);
        Found marquardt = Found.by(new LevenbergMarquardtOptimizer(), tracking, 50);
        Found newton = Found.by(new GaussNewtonOptimizer(), tracking, 50);
        for (ResidualOptimizer optimizer : optimizers()) {
            Found stock = optimizer instanceof InterpolationGaussNewtonOptimizer ? newton : marquardt;
            int needed = stock.estimator.getEvaluationsCount();
            Found ours = Found.by(optimizer, tracking, needed);
            ours.assertSameAs(stock, 1e-3);
            System.out.println(tracking + ": " + ours.estimator.getEvaluationsCount() + " of " + needed);
            assertEquals(Termination.CONVERGED, optimizer.getResult().termination());
        }
    }

    /** Orekit's analytical propagators give a Cartesian Jacobian whatever the elements, and stock ends at its start. */
    @ParameterizedTest
    @EnumSource(names = {"CIRCULAR", "EQUINOCTIAL", "KEPLERIAN"})
    void isNotMisledByTheJacobianOfOtherElements(OrbitType elements) {
        Found right = Found.by(new GaussNewtonOptimizer(), new Tracking(OrbitType.CARTESIAN, 0, 1200, 0, 1), 50);
        Tracking tracking = new Tracking(elements, 0, 1200, 0, 1);
        for (ResidualOptimizer optimizer : optimizers()) {
            Found found = Found.by(optimizer, tracking, 500);
            assertEquals(0, found.position.distance(right.position), 0.02);
            assertTrue(found.estimator.getPhysicalCovariances(1e-20).getEntry(0, 0) > 0);
            assertThrows(OrekitException.class, () -> Found.by(optimizer, tracking, 12));
        }
    }

    @Test
    void estimatesBiasesAndFiltersOutliersAsStockDoes() {
        Tracking early = new Tracking(OrbitType.EQUINOCTIAL, 1e-3, 1200, 2, 1);
        Found stock = Found.by(new GaussNewtonOptimizer(), early, 50);
        Found.by(new InterpolationGaussNewtonOptimizer(), early, stock.estimator.getEvaluationsCount())
                .assertSameAs(stock, 1e-3);
        Found.by(new FdLevenbergMarquardtOptimizer().withInitialStepBoundFactor(1e6), early, 10)
                .assertSameAs(stock, 1e-3);
        assertEquals(40, stock.biases()[0], 5);
    }

    @Test
    void theManualsProgramFindsTheOrbit() {
        // sample: orbit-determination
        Frame frame = FramesFactory.getGCRF();
        AbsoluteDate epoch = AbsoluteDate.J2000_EPOCH;
        Vector3D position = new Vector3D(7.0e6, 1.0e6, 4.0e5);
        Vector3D velocity = new Vector3D(-500, 5000, 5500);
        Orbit truth = new CartesianOrbit(new PVCoordinates(position, velocity), frame, epoch, Constants.EGM96_EARTH_MU);
        Orbit guess = new CartesianOrbit(
                new PVCoordinates(position.add(new Vector3D(800, -800, 400)), velocity), frame, epoch, truth.getMu());

        BatchLSEstimator estimator = new BatchLSEstimator(
                new FdLevenbergMarquardtOptimizer(), // was new LevenbergMarquardtOptimizer()
                new KeplerianPropagatorBuilder(guess, PositionAngleType.TRUE, 1));
        estimator.setParametersConvergenceThreshold(1e-3);
        estimator.setMaxIterations(20);
        estimator.setMaxEvaluations(20);

        Random random = new Random(1);
        for (int k = 1; k <= 20; k++) {
            Orbit later = truth.shiftedBy(300.0 * k);
            Vector3D noise = new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
            estimator.addMeasurement(
                    new Position(later.getDate(), later.getPosition().add(5, noise), 5, 1, new ObservableSatellite(0)));
        }

        Orbit found = estimator.estimate()[0].getInitialState().getOrbit();
        double error = found.getPosition().distance(position);
        double sigmaX = Math.sqrt(estimator.getPhysicalCovariances(1e-14).getEntry(0, 0));
        System.out.printf("%.1f m off, sigma %.1f m, %d evaluations%n", error, sigmaX, estimator.getEvaluationsCount());
        // end sample
        assertTrue(error < 10 && sigmaX < 3 && estimator.getEvaluationsCount() <= 10);
    }
}
