import java.util.Locale;

/** A stand-in for a simulator: a steel cantilever of rectangular section, 1 m long, with 2 kN at its tip. */
public final class Beam {
    private Beam() {}

    /** Takes the width and the height in millimetres, and prints the mass in kg and the root's stress in MPa. */
    public static void main(String[] arguments) {
        double width = Double.parseDouble(arguments[0]);
        double height = Double.parseDouble(arguments[1]);
        double mass = 7.85e-6 * width * height * 1000;
        double stress = 6 * 2000 * 1000 / (width * height * height);
        System.out.printf(Locale.ROOT, "{\"objective\": %s, \"stress\": %s}%n", mass, stress);
    }
}
