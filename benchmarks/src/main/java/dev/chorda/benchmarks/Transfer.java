package dev.chorda.benchmarks;

import static dev.chorda.benchmarks.Use.sumOfSquares;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Two burns from one circular orbit to a higher and slightly tilted one. Sunlight pushes the satellite except in the
 * Earth's shadow, whose edge the adaptive integrator is not told of, so the cost is rough far below what matters.
 */
final class Transfer implements OrdinaryDifferentialEquation {
    private static final double GRAVITATIONAL_PARAMETER = 3.986004418e14;
    private static final double EARTH_RADIUS = 6_378_137;
    private static final double FIRST_RADIUS = 7e6;

    /** In m/s². */
    private static final double LIGHT_PRESSURE = 1e-5;

    /** The cost of missing the orbit, for each (m/s)² that would mend the miss. */
    private static final double MISS_WEIGHT = 0.05;

    private final double lastRadius;
    private final double tilt;

    private Transfer(Random random) {
        lastRadius = 7.55e6 + 1e5 * random.nextDouble();
        tilt = 0.004 + 0.002 * random.nextDouble();
    }

    /** The variables are each burn in m/s, along the radius, the track and the normal, and the coast in minutes. */
    static Use use(Random random) {
        double[] start = {10, 130, 10, 10, 130, -10, 48};
        double[] lower = {-300, -300, -300, -300, -300, -300, 20};
        double[] upper = {300, 300, 300, 300, 300, 300, 80};
        return new Use(new Transfer(random)::cost, null, start, Use.box(lower, upper), 10, 0.01, 1e-5);
    }

    private double cost(double[] x) {
        double[] first = Arrays.copyOfRange(x, 0, 3);
        double[] second = Arrays.copyOfRange(x, 3, 6);
        double[] state = {FIRST_RADIUS, 0, 0, first[0], circularSpeed(FIRST_RADIUS) + first[1], first[2]};
        state = new DormandPrince853Integrator(1e-3, 600, 1e-3, 1e-9)
                .integrate(this, new ODEState(0, state), 60 * x[6])
                .getPrimaryState();
        double[] position = Arrays.copyOfRange(state, 0, 3);
        double[] velocity = Arrays.copyOfRange(state, 3, 6);
        double[] radial = unit(position);
        double[] normal = unit(cross(position, velocity));
        double[] track = cross(normal, radial);
        Arrays.setAll(
                velocity, i -> velocity[i] + second[0] * radial[i] + second[1] * track[i] + second[2] * normal[i]);
        return norm(first) + norm(second) + MISS_WEIGHT * miss(position, velocity);
    }

    /** Returns the squared errors of the angular momentum and of the eccentricity, both as speeds. */
    private double miss(double[] position, double[] velocity) {
        double speed = circularSpeed(lastRadius);
        double[] momentum = cross(position, velocity);
        double[] aim = {0, -speed * StrictMath.sin(tilt), speed * StrictMath.cos(tilt)};
        double[] swing = cross(velocity, momentum);
        double[] radial = unit(position);
        double miss = 0;
        for (int i = 0; i < 3; i++) {
            double eccentricity = swing[i] / GRAVITATIONAL_PARAMETER - radial[i];
            miss += sumOfSquares(momentum[i] / lastRadius - aim[i], speed * eccentricity / 2);
        }
        return miss;
    }

    @Override
    public int getDimension() {
        return 6;
    }

    /** The Sun lies along the negative y axis. */
    @Override
    public double[] computeDerivatives(double time, double[] y) {
        double radius = norm(y[0], y[1], y[2]);
        double pull = -GRAVITATIONAL_PARAMETER / (radius * radius * radius);
        double push = y[1] > 0 && norm(y[0], y[2]) < EARTH_RADIUS ? 0 : LIGHT_PRESSURE;
        return new double[] {y[3], y[4], y[5], pull * y[0], pull * y[1] + push, pull * y[2]};
    }

    private static double circularSpeed(double radius) {
        return Math.sqrt(GRAVITATIONAL_PARAMETER / radius);
    }

    private static double norm(double... vector) {
        return Math.sqrt(sumOfSquares(vector));
    }

    private static double[] unit(double[] vector) {
        double norm = norm(vector);
        return Arrays.stream(vector).map(entry -> entry / norm).toArray();
    }

    private static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }
}
