package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import org.hipparchus.analysis.MultivariateMatrixFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.attitudes.FrameAlignedProvider;
import org.orekit.forces.gravity.J2OnlyPerturbation;
import org.orekit.frames.Frame;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.OrbitType;
import org.orekit.propagation.SpacecraftState;
import org.orekit.propagation.numerical.NumericalPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/** Recovers a burn from later positions, through Orekit's numerical propagator and the noise of its step control. */
class OrekitManoeuvreTest {
    private static final Frame INERTIAL = Frame.getRoot();
    private static final AbsoluteDate EPOCH = AbsoluteDate.ARBITRARY_EPOCH;
    private static final double[] BURN = {3, 25, -8};
    private static final int FIXES = 6;

    private int propagations;

    /** Returns the position every two hours after a change of velocity at the perigee of a transfer orbit. */
    private double[] positions(double[] burn, double tolerance) {
        propagations++;
        PVCoordinates start =
                new PVCoordinates(new Vector3D(7e6, 0, 0), new Vector3D(0, 8000, 4000).add(new Vector3D(burn)));
        NumericalPropagator propagator = new NumericalPropagator(
                new DormandPrince853Integrator(1e-3, 3600, tolerance, tolerance), new FrameAlignedProvider(INERTIAL));
        propagator.setOrbitType(OrbitType.CARTESIAN);
        propagator.addForceModel(new J2OnlyPerturbation(
                Constants.EGM96_EARTH_MU,
                Constants.EGM96_EARTH_EQUATORIAL_RADIUS,
                -Constants.EGM96_EARTH_C20,
                INERTIAL));
        propagator.setInitialState(
                new SpacecraftState(new CartesianOrbit(start, INERTIAL, EPOCH, Constants.EGM96_EARTH_MU)));
        double[] positions = new double[3 * FIXES];
        for (int k = 0; k < FIXES; k++) {
            Vector3D position =
                    propagator.propagate(EPOCH.shiftedBy(7200.0 * (k + 1))).getPosition();
            System.arraycopy(position.toArray(), 0, positions, 3 * k, 3);
        }
        return positions;
    }

    /** What a user of the stock optimizer would write: forward differences with the textbook interval. */
    private static MultivariateMatrixFunction textbookJacobian(MultivariateVectorFunction model) {
        return burn -> {
            double[] centre = model.value(burn);
            double[][] jacobian = new double[centre.length][burn.length];
            for (int i = 0; i < burn.length; i++) {
                double[] moved = burn.clone();
                moved[i] += 1.5e-8 * Math.max(1, Math.abs(burn[i]));
                double[] values = model.value(moved);
                for (int j = 0; j < centre.length; j++) {
                    jacobian[j][i] = (values[j] - centre[j]) / (moved[i] - burn[i]);
                }
            }
            return jacobian;
        };
    }

    private double report(String name, Optimum fit) {
        double error = Vector3D.distance(
                new Vector3D(BURN), new Vector3D(fit.getPoint().toArray()));
        System.out.printf(
                Locale.ROOT,
                "%s: %d propagations, %.4f m rms, burn wrong by %.4f m/s%n",
                name,
                propagations,
                fit.getRMS(),
                error);
        propagations = 0;
        return error;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-7, 1e-8, 1e-9, 1e-10})
    void fitsTheBurnWithNoJacobianAndNoStepSize(double tolerance) {
        double[] tracked = positions(BURN, 1e-13);
        propagations = 0;
        // sample: orekit-burn
        MultivariateVectorFunction model = burn -> positions(burn, tolerance);
        FitProblem problem = FitProblem.builder(model, tracked, new double[3]).build();
        Optimum fit = new FdLevenbergMarquardtOptimizer().optimize(problem, new RunSetup(run -> run.noRefinement()));
        // end sample
        assertEquals(0, report(tolerance + ", fd-lm", fit), 0.01);
        Optimum stock = new LevenbergMarquardtOptimizer()
                .optimize(new LeastSquaresBuilder()
                        .model(model, textbookJacobian(model))
                        .target(tracked)
                        .start(new double[3])
                        .maxEvaluations(1000)
                        .maxIterations(1000)
                        .build());
        report(tolerance + ", stock", stock);
    }
}
