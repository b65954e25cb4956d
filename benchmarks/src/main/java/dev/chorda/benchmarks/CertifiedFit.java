package dev.chorda.benchmarks;

import static dev.chorda.benchmarks.Use.square;
import static java.lang.StrictMath.atan;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;

import dev.chorda.hipparchus.CurveFitter.Curve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One of the nonlinear regressions with one predictor in NIST's Statistical Reference Datasets.
 *
 * @param table for each parameter: two starts, the certified value and its standard deviation
 * @param data for each observation: y, then x
 */
record CertifiedFit(String name, Curve curve, double[][] table, double[][] data) {
    private static final int FIRST_DATA_LINE = 61;

    /** Reads the files of all the models below from a folder. */
    static List<CertifiedFit> read(Path folder) throws IOException {
        List<CertifiedFit> fits = new ArrayList<>();
        for (var model : models().entrySet()) {
            List<String> lines = Files.readAllLines(folder.resolve(model.getKey() + ".dat"));
            double[][] table = lines.stream()
                    .filter(line -> line.matches(" *b\\d+ *=.*"))
                    .map(line -> numbers(line.substring(line.indexOf('=') + 1)))
                    .toArray(double[][]::new);
            double[][] data = lines.stream()
                    .skip(FIRST_DATA_LINE - 1)
                    .filter(line -> !line.isBlank())
                    .map(CertifiedFit::numbers)
                    .toArray(double[][]::new);
            fits.add(new CertifiedFit(model.getKey(), model.getValue(), table, data));
        }
        return fits;
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static Map<String, Curve> models() {
        Map<String, Curve> models = new TreeMap<>();
        name(models, "Bennett5", (x, b) -> b[0] * pow(b[1] + x, -1 / b[2]));
        name(models, "BoxBOD Misra1a", (x, b) -> b[0] * (1 - exp(-b[1] * x)));
        name(models, "Chwirut1 Chwirut2", (x, b) -> exp(-b[0] * x) / (b[1] + b[2] * x));
        name(models, "DanWood", (x, b) -> b[0] * pow(x, b[1]));
        name(models, "ENSO", (x, b) -> b[0] + wave(x / 12, b, 1) + wave(x / b[3], b, 4) + wave(x / b[6], b, 7));
        name(models, "Eckerle4", (x, b) -> b[0] / b[1] * exp(-square((x - b[2]) / b[1]) / 2));
        name(models, "Gauss1 Gauss2 Gauss3", (x, b) -> decay(x, b, 0) + peak(x, b, 2) + peak(x, b, 5));
        name(models, "Hahn1 Kirby2 Thurber", CertifiedFit::rational);
        name(models, "Lanczos1 Lanczos2 Lanczos3", (x, b) -> decay(x, b, 0) + decay(x, b, 2) + decay(x, b, 4));
        name(models, "MGH09", (x, b) -> b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]));
        name(models, "MGH10", (x, b) -> b[0] * exp(b[1] / (x + b[2])));
        name(models, "MGH17", (x, b) -> b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]));
        name(models, "Misra1b", (x, b) -> b[0] * (1 - pow(1 + b[1] * x / 2, -2)));
        name(models, "Misra1c", (x, b) -> b[0] * (1 - pow(1 + 2 * b[1] * x, -0.5)));
        name(models, "Misra1d", (x, b) -> b[0] * b[1] * x / (1 + b[1] * x));
        name(models, "Rat42", (x, b) -> b[0] / (1 + exp(b[1] - b[2] * x)));
        name(models, "Rat43", (x, b) -> b[0] / pow(1 + exp(b[1] - b[2] * x), 1 / b[3]));
        name(models, "Roszman1", (x, b) -> b[0] - b[1] * x - atan(b[2] / (x - b[3])) / Math.PI);
        return models;
    }

    private static void name(Map<String, Curve> models, String names, Curve curve) {
        Arrays.stream(names.split(" ")).forEach(name -> models.put(name, curve));
    }

    private static double wave(double turns, double[] b, int first) {
        return b[first] * cos(2 * Math.PI * turns) + b[first + 1] * sin(2 * Math.PI * turns);
    }

    private static double decay(double x, double[] b, int first) {
        return b[first] * exp(-b[first + 1] * x);
    }

    private static double peak(double x, double[] b, int first) {
        return b[first] * exp(-square((x - b[first + 1]) / b[first + 2]));
    }

    /** Two polynomials of one degree, the lower with the constant term 1. */
    private static double rational(double x, double[] b) {
        int degree = b.length / 2;
        double numerator = 0;
        double denominator = 0;
        for (int k = degree; k >= 0; k--) {
            numerator = numerator * x + b[k];
            denominator = denominator * x + (k == 0 ? 1 : b[degree + k]);
        }
        return numerator / denominator;
    }

    double[] start(int which) {
        return Arrays.stream(table).mapToDouble(row -> row[which]).toArray();
    }

    double[] residuals(double[] parameters) {
        return Arrays.stream(data)
                .mapToDouble(row -> curve.value(row[1], parameters) - row[0])
                .toArray();
    }

    /** Returns the least number of correct digits among the parameters. */
    double digits(double[] parameters) {
        double error = 0;
        for (int i = 0; i < table.length; i++) {
            error = Math.max(error, Math.abs(parameters[i] / table[i][2] - 1));
        }
        return -StrictMath.log10(error);
    }
}
