package dev.chorda.onnx.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.onnx.TinyModel;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TuneCommandTest {
    private static final String REVIEWS =
            "Reviews\r\nText;Label\r\ndull slow;neg\r\n\"plain; long\";MID\r\n\r\nwarm funny;pos\r\n";

    @TempDir
    Path directory;

    private String run(int status, String... arguments) {
        StringWriter text = new StringWriter();
        assertEquals(
                status,
                PromptMain.commandLine()
                        .setOut(new PrintWriter(text))
                        .setErr(new PrintWriter(text))
                        .execute(arguments),
                text::toString);
        return text.toString();
    }

    private String tune(int status, String reviews, String labels, String... options) throws IOException {
        String file =
                Files.writeString(directory.resolve("reviews.csv"), reviews).toString();
        List<String> arguments = new ArrayList<>(List.of(
                "tune-prompt",
                "--model",
                TinyModel.write(directory).toString(),
                "--train",
                file,
                "--test",
                file,
                "--labels",
                labels,
                "--template",
                "{text} It was {mask}.",
                "--dimension",
                "16",
                "--budget",
                "1500",
                "--threads",
                "1",
                "--out",
                directory.resolve("prompt.json").toString()));
        arguments.addAll(List.of(options));
        return run(status, arguments.toArray(String[]::new));
    }

    @Test
    void theDefaultMethodIsAuto() throws IOException {
        String output = tune(0, REVIEWS, "neg=bad,mid=fine,pos=great");
        assertTrue(output.contains("method         auto,") && output.contains("100.00% tuned"), output);
        assertTrue(output.contains("validation     none"), output);
    }

    @Test
    void tunesThreeLabelsResumesAndClassifies() throws IOException {
        String first = tune(0, REVIEWS, "neg=bad,mid=fine,pos=great", "--method=fd-lbfgs");
        assertTrue(first.contains("100.00% tuned") && !first.contains("100.00% untuned"), first);
        assertEquals(
                first.replaceAll("time .*\\R", ""),
                tune(0, REVIEWS, "neg=bad,mid=fine,pos=great", "--method=fd-lbfgs"),
                "a replay calls no model, so it has no times");
        assertEquals(
                List.of("pos", "neg"),
                run(
                                0,
                                "classify",
                                "--model",
                                directory.toString(),
                                "--prompt",
                                directory.resolve("prompt.json").toString(),
                                "warm funny",
                                "dull slow")
                        .lines()
                        .toList());
        assertTrue(tune(2, REVIEWS, "neg=dull,mid=fine,pos=great", "--method=fd-lbfgs")
                .contains("another problem"));
    }

    /** Whichever example of a label is drawn for training, the other has the same words as an example of the other. */
    @Test
    void savesThePromptOfLowestValidationLoss() throws IOException {
        String reviews = "text,label\ndull slow,neg\nwarm funny,neg\nslow dull,pos\nfunny warm,pos\n";
        int overfitted = 0;
        for (int seed = 1; seed <= 4; seed++) {
            Files.deleteIfExists(directory.resolve("prompt.json.journal"));
            String output = tune(0, reviews, "neg=bad,pos=great", "--shots=1", "--method=fd-lbfgs", "--seed=" + seed);
            Matcher losses = Pattern.compile(
                            "validation +(\\S+) untuned, (\\S+) tuned, (\\S+) for the closest fit, on 2 ")
                    .matcher(output);
            assertTrue(losses.find(), output);
            double saved = Double.parseDouble(losses.group(2));
            assertTrue(saved <= Double.parseDouble(losses.group(1)), output);
            assertTrue(saved <= Double.parseDouble(losses.group(3)), output);
            overfitted += saved < Double.parseDouble(losses.group(3)) - 0.01 ? 1 : 0;
        }
        assertTrue(overfitted > 0);
    }

    @Test
    void badInputIsNamedBeforeTuning() throws IOException {
        assertTrue(tune(2, REVIEWS, "neg=bad,pos=great").contains("line 4: the label 'MID' is unknown"));
        assertTrue(tune(2, REVIEWS, "neg=bad,mid=so so,pos=great").contains("'so so' is not one token"));
        assertTrue(tune(2, REVIEWS.replace("dull", "long ".repeat(30)), "neg=bad,mid=fine,pos=great")
                .contains("line 3: the text is too long"));
        assertTrue(tune(2, "text\tlabel\ndull\t0\nfunny\t1\nTotal\t1\n", "0=bad,1=great")
                .contains("line 4: this looks like a row of totals"));
        assertFalse(Files.exists(directory.resolve("prompt.json.journal")));
    }

    @Test
    void aNativeLibraryThatCannotBeLoadedIsNamed() throws IOException, InterruptedException {
        String nowhere =
                Files.createFile(directory.resolve("file")).resolve("folder").toString();
        for (String library : List.of("ONNX Runtime", "the tokenizer")) {
            ProcessBuilder program = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    "-Djava.io.tmpdir=" + (library.equals("ONNX Runtime") ? nowhere : directory),
                    PromptMain.class.getName(),
                    "classify",
                    "--model=" + TinyModel.write(directory),
                    "--prompt=prompt.json",
                    "dull");
            program.environment().put("DJL_CACHE_DIR", nowhere);
            Process process = program.redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertEquals(2, process.waitFor(), output);
            assertTrue(output.contains("the native library of " + library), output);
        }
    }
}
