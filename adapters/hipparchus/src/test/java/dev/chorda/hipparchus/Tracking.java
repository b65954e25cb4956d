package dev.chorda.hipparchus;

import java.util.Random;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.orekit.estimation.leastsquares.BatchLSEstimator;
import org.orekit.estimation.measurements.ObservableSatellite;
import org.orekit.estimation.measurements.Position;
import org.orekit.estimation.measurements.modifiers.Bias;
import org.orekit.estimation.measurements.modifiers.OutlierFilter;
import org.orekit.forces.gravity.J2OnlyPerturbation;
import org.orekit.frames.Frame;
import org.orekit.frames.FramesFactory;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.KeplerianOrbit;
import org.orekit.orbits.Orbit;
import org.orekit.orbits.OrbitType;
import org.orekit.orbits.PositionAngleType;
import org.orekit.propagation.Propagator;
import org.orekit.propagation.conversion.DormandPrince853IntegratorBuilder;
import org.orekit.propagation.conversion.KeplerianPropagatorBuilder;
import org.orekit.propagation.conversion.NumericalPropagatorBuilder;
import org.orekit.propagation.conversion.PropagatorBuilder;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/**
 * An orbit determination from twenty positions with 5 m of noise.
 *
 * @param offset the error of the first guess, in metres
 * @param tolerance the integrator's, in metres; 0 for Kepler's formulas
 * @param warmUp unless it is 0, the positions also have a bias to estimate, and two outliers that a filter leaves out
 *     after this many iterations
 */
record Tracking(OrbitType elements, double tolerance, double offset, int warmUp, long seed) {
    private static final Frame FRAME = FramesFactory.getGCRF();
    private static final double MU = Constants.EGM96_EARTH_MU;
    static final Orbit TRUTH = new KeplerianOrbit(
            7.2e6, 0.02, 1.1, 0.4, 0.7, 0.3, PositionAngleType.TRUE, FRAME, AbsoluteDate.J2000_EPOCH, MU);

    BatchLSEstimator estimator(LeastSquaresOptimizer optimizer, int limit) {
        PVCoordinates state = TRUTH.getPVCoordinates();
        Vector3D error = new Vector3D(2 * offset / 3, -2 * offset / 3, offset / 3);
        PVCoordinates guess = new PVCoordinates(
                state.getPosition().add(error), state.getVelocity().add(5e-4, error));
        BatchLSEstimator estimator = new BatchLSEstimator(
                optimizer, builder(new CartesianOrbit(guess, FRAME, TRUTH.getDate(), MU), tolerance));
        estimator.setParametersConvergenceThreshold(1e-3);
        estimator.setMaxIterations(limit);
        estimator.setMaxEvaluations(limit);
        observe(estimator);
        return estimator;
    }

    private void observe(BatchLSEstimator estimator) {
        Propagator real = builder(TRUTH, tolerance == 0 ? 0 : 1e-5).buildPropagator();
        double[] none = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        double[] any = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        Bias<Position> bias =
                new Bias<>(new String[] {"x", "y", "z"}, new double[3], new double[] {1, 1, 1}, none, any);
        bias.getParametersDrivers().forEach(driver -> driver.setSelected(true));
        boolean isSpoiled = warmUp > 0;
        Random random = new Random(seed);
        for (int k = 1; k <= 20; k++) {
            AbsoluteDate date = TRUTH.getDate().shiftedBy(300.0 * k);
            Vector3D noise = new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
            Vector3D fault = new Vector3D(isSpoiled ? 40 : 0, isSpoiled && k % 8 == 0 ? 150 : 0, 0);
            Position position = new Position(
                    date,
                    real.propagate(date).getPosition().add(5, noise).add(fault),
                    5,
                    1,
                    new ObservableSatellite(0));
            if (isSpoiled) {
                position.addModifier(bias);
                position.addModifier(new OutlierFilter<>(warmUp, 15));
            }
            estimator.addMeasurement(position);
        }
    }

    private PropagatorBuilder builder(Orbit orbit, double accuracy) {
        Orbit typed = elements.convertType(orbit);
        if (accuracy == 0) {
            return new KeplerianPropagatorBuilder(typed, PositionAngleType.TRUE, 1);
        }
        NumericalPropagatorBuilder builder = new NumericalPropagatorBuilder(
                typed, new DormandPrince853IntegratorBuilder(1e-3, 600, accuracy), PositionAngleType.TRUE, 1);
        builder.addForceModel(
                new J2OnlyPerturbation(MU, Constants.EGM96_EARTH_EQUATORIAL_RADIUS, -Constants.EGM96_EARTH_C20, FRAME));
        return builder;
    }
}
