package dev.chorda.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every Java sample in the manual is a region of some test, and so is compiled and run. Every link has its target. */
class DocumentationTest {
    private static final Path ROOT = Path.of(System.getProperty("chorda.root"));
    private static final Pattern REGION = Pattern.compile("(?ms)^ *// sample: \\S+\\R(.*?)^ *// end sample");
    private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)");
    private static final Pattern FENCE = Pattern.compile("(?ms)^ *```java\\R(.*?)^ *```");

    private static List<Path> files(Predicate<String> wanted) throws IOException {
        try (Stream<Path> paths = Files.walk(ROOT)) {
            return paths.filter(
                            path -> wanted.test(ROOT.relativize(path).toString().replace('\\', '/')))
                    .toList();
        }
    }

    /** A page may add imports, and lay the code out in its own way. */
    private static String essence(String code) {
        return code.replaceAll("(?m)^ *import .*;$", "").replaceAll("\\s", "");
    }

    private static boolean hasHeading(Path page, String anchor) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} -]", "")
                        .strip()
                        .replace(' ', '-'))
                .anyMatch(anchor::equals);
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : files(name -> name.matches("README\\.md|docs/.*\\.md"))) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target) || (link.group(2) != null && !hasHeading(target, link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    @Test
    void everyJavaSampleIsARegionOfATest() throws IOException {
        Set<String> tested = new HashSet<>();
        for (Path test : files(name -> name.matches(".*/test/java/.*\\.java"))) {
            REGION.matcher(Files.readString(test)).results().forEach(region -> tested.add(essence(region.group(1))));
        }
        List<String> untested = new ArrayList<>();
        int samples = 0;
        for (Path page : files(name -> name.matches("README\\.md|docs/.*\\.md"))) {
            for (Matcher fence = FENCE.matcher(Files.readString(page)); fence.find(); samples++) {
                if (!tested.contains(essence(fence.group(1)))) {
                    untested.add(page.getFileName() + ":\n" + fence.group(1));
                }
            }
        }
        assertEquals(List.of(), untested);
        assertTrue(samples > 0);
    }
}
