package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes a quadratic over the trust region, the bounds and some half-spaces, by an active-set method: it
 * heads for the minimizer on the current face, holds whatever blocks the way, and lets go of what pulls the wrong way.
 * Constraint i is the pair of bounds of variable i, and constraint n + k is half-space k.
 */
public final class Subproblem implements StepSolver {
    private final Space space;
    private final int n;
    private final Lanczos lanczos;
    private final Face face;

    /** For each variable on the face: +1 if it is held at its upper bound, and -1 at its lower. */
    private final int[] side;

    private @Nullable Metric faceMetric;

    /** Makes a solver that stops when more work gains little, at O(n²) a step. */
    public Subproblem(Space space) {
        this(space, false);
    }

    /** Returns a solver that works to full accuracy, at O(n³) a step. */
    public static Subproblem exact(Space space) {
        return new Subproblem(space, true);
    }

    private Subproblem(Space space, boolean exact) {
        this.space = space;
        n = space.dimension();
        lanczos = new Lanczos(n, exact);
        face = new Face(n);
        side = new int[n];
    }

    @Override
    public Step solve(Quadratic quadratic, double[] centre, Metric metric, double radius, @Nullable HalfSpace wall) {
        return solveWithin(wall == null ? List.of() : List.of(wall), quadratic, centre, metric, radius);
    }

    /** Returns a step that keeps to all these half-spaces. */
    public Step solveWithin(List<HalfSpace> walls, Quadratic quadratic, double[] centre, Metric metric, double radius) {
        keepOnlyBoundsMetAt(centre, metric);
        if (space.isBounded() || !walls.isEmpty()) {
            return new Search(quadratic, centre, metric, radius, walls).run();
        }
        double[] step = lanczos.minimize(quadratic.gradient(), quadratic, face, radius);
        double[] end = metric.displacement(step);
        Vectors.addScaled(1, centre, end);
        return new Step(end, Vectors.norm(step), lanczos.decrease(), lanczos.leastCurvature());
    }

    @SuppressWarnings("ReferenceEquality") // Metrics are immutable, so the same object means the same normals.
    private void keepOnlyBoundsMetAt(double[] centre, Metric metric) {
        if (metric != faceMetric) {
            face.clear();
            faceMetric = metric;
        }
        for (int position = face.size() - 1; position >= 0; position--) {
            int i = face.member(position);
            if (i >= n || centre[i] != bound(i, side[i])) {
                face.remove(position);
            }
        }
    }

    private double bound(int variable, int which) {
        return which > 0 ? space.upper()[variable] : space.lower()[variable];
    }

    /** One solve with constraints. */
    private final class Search {
        private final Quadratic quadratic;
        private final Metric metric;
        private final double radius;
        private final List<HalfSpace> walls;
        private final double[] step = new double[n];
        private final double[] end;
        private final double[] gradientAtStep;
        private final double[] product = new double[n];
        private final boolean[] released;
        private double decrease;

        Search(Quadratic quadratic, double[] centre, Metric metric, double radius, List<HalfSpace> walls) {
            this.quadratic = quadratic;
            this.metric = metric;
            this.radius = radius;
            this.walls = walls;
            this.released = new boolean[n + walls.size()];
            this.end = centre.clone();
            this.gradientAtStep = quadratic.gradient().clone();
        }

        Step run() {
            // Each constraint is let go at most once, so this many changes of the face are enough.
            for (int change = 0; change <= 3 * released.length; change++) {
                double[] direction = Vectors.plus(minimizerOnFace(), -1, step);
                double[] displacement = metric.displacement(direction);
                double[] reach = reach(direction, displacement);
                double fraction = 1;
                for (double limit : reach) {
                    fraction = Math.min(fraction, limit);
                }
                if (!advance(fraction, direction, displacement)) {
                    break;
                }
                boolean changed = fraction < 1 ? holdBlocking(reach, fraction, displacement) : releaseWrongSigns();
                if (!changed) {
                    break;
                }
            }
            space.clamp(end);
            return new Step(end, Vectors.norm(step), decrease, lanczos.leastCurvature());
        }

        /** The face cuts the ball in a smaller ball, centred on the face's point nearest to the origin. */
        private double[] minimizerOnFace() {
            double[] along = step.clone();
            face.project(along);
            double[] nearest = Vectors.plus(step, -1, along);
            double offset = Vectors.dot(nearest, nearest);
            double[] gradient = quadratic.gradient();
            if (offset > 0) {
                quadratic.hessianTimes(nearest, product);
                gradient = Vectors.plus(gradient, 1, product);
            }
            double room = Math.sqrt(Math.max(0, radius * radius - offset));
            return Vectors.plus(nearest, 1, lanczos.minimize(gradient, quadratic, face, room));
        }

        /** Returns the fraction of a direction that each constraint allows. */
        private double[] reach(double[] direction, double[] displacement) {
            double[] reach = new double[released.length];
            for (int i = 0; i < n; i++) {
                if (face.holds(i)) {
                    displacement[i] = 0; // It is zero but for rounding, and the variable must stay on its bound.
                }
                double room = bound(i, displacement[i] > 0 ? 1 : -1) - end[i];
                reach[i] = displacement[i] == 0 ? 1 : Math.max(0, room / displacement[i]);
            }
            for (int k = 0; k < walls.size(); k++) {
                double[] normal = walls.get(k).normal();
                double approach = face.holds(n + k) ? 0 : Vectors.dot(normal, direction);
                // The other side of a held equality is approached only by rounding.
                boolean blocks = approach > 1e-12 * Vectors.norm(normal) * radius;
                double room = walls.get(k).offset() - Vectors.dot(normal, step);
                reach[n + k] = !blocks ? 1 : room <= 1e-9 * approach ? 0 : room / approach;
            }
            return reach;
        }

        /** Moves, unless that would clearly raise the quadratic, as it can where the curvature is negative. */
        private boolean advance(double fraction, double[] direction, double[] displacement) {
            if (fraction == 0) {
                return true;
            }
            quadratic.hessianTimes(direction, product);
            double rise = fraction * Vectors.dot(gradientAtStep, direction)
                    + fraction * fraction * Vectors.dot(direction, product) / 2;
            if (rise > 0.01 * decrease) {
                return false;
            }
            decrease -= rise;
            Vectors.addScaled(fraction, direction, step);
            Vectors.addScaled(fraction, displacement, end);
            Vectors.addScaled(fraction, product, gradientAtStep);
            return true;
        }

        private boolean holdBlocking(double[] reach, double fraction, double[] displacement) {
            boolean changed = false;
            for (int i = 0; i < n; i++) {
                if (reach[i] == fraction) {
                    side[i] = displacement[i] > 0 ? 1 : -1;
                    end[i] = bound(i, side[i]);
                    changed |= face.add(i, metric.normal(i));
                }
            }
            for (int k = 0; k < walls.size(); k++) {
                if (reach[n + k] == fraction) {
                    changed |= face.add(n + k, walls.get(k).normal().clone());
                }
            }
            return changed;
        }

        private boolean releaseWrongSigns() {
            double[] multipliers = face.multipliers(Vectors.plus(gradientAtStep, lanczos.multiplier(), step));
            boolean changed = false;
            for (int position = multipliers.length - 1; position >= 0; position--) {
                int i = face.member(position);
                if ((i < n ? side[i] : 1) * multipliers[position] > 0 && !released[i]) {
                    face.remove(position);
                    released[i] = true;
                    changed = true;
                }
            }
            return changed;
        }
    }
}
