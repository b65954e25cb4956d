package dev.chorda.internal.diagnosis.noise;

/**
 * What noise explains.
 *
 * @param level the standard deviation of the objective; NaN if there is no noise
 * @param luck how far luck can lower the objective, followed by how far it can move each black-box constraint
 * @param roughness the deviation of the noise that repeats, in each black-box constraint
 */
public record Doubt(double level, double[] luck, double[] roughness, boolean isRandom) {
    public static final Doubt NONE = new Doubt(Double.NaN, new double[1], new double[0], false);
}
