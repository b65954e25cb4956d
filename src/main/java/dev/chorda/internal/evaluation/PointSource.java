package dev.chorda.internal.evaluation;

/** The points of a batch, made on demand: a stored stencil at n = 10,000 would take 800 MB. */
@FunctionalInterface
public interface PointSource {
    /** Writes every coordinate of a point. It may be asked for the same point again, and must then repeat it. */
    void fill(int index, double[] point);
}
