package dev.chorda.cli.simulator;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** The checksums of the files that a program is known to read, by which a journal notices an edit. */
public final class Fingerprints {
    private static final Pattern REDIRECTION = Pattern.compile(">\\s*[\"']?([^\\s<>;&|\"']+)");

    private Fingerprints() {}

    /** Those of its templates, its copied files and the files that its commands name, such as a script; by name. */
    public static Map<String, String> of(Program program) throws IOException {
        Set<Path> files = new TreeSet<>(program.copiedFiles());
        program.commands().stream()
                .flatMap(Fingerprints::namesIn)
                .flatMap(name -> Stream.of(program.home(), program.directory())
                        .flatMap(base -> Program.fileNamed(name, base).stream()))
                .filter(file -> program.outputFiles().stream()
                        .map(program.home()::resolve)
                        .noneMatch(file::equals))
                .filter(file -> program.templates().keySet().stream()
                        .map(program.home()::resolve)
                        .noneMatch(file::equals))
                .forEach(files::add);
        Map<String, String> fingerprints = new LinkedHashMap<>();
        program.templates()
                .forEach((name, template) ->
                        fingerprints.put("the template " + name, Integer.toString(template.hash())));
        for (Path file : files.stream().filter(Files::isReadable).toList()) {
            long size = Files.size(file);
            fingerprints.put(program.nameOf(file), size + ":" + Long.toHexString(checksum(file, size)));
        }
        return fingerprints;
    }

    /** The checksum of a file's first bytes. */
    static long checksum(Path file, long length) throws IOException {
        CRC32C checksum = new CRC32C();
        byte[] buffer = new byte[1 << 14];
        try (InputStream in = Files.newInputStream(file)) {
            for (long left = length; left > 0; left -= buffer.length) {
                checksum.update(buffer, 0, in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length)));
            }
        }
        return checksum.getValue();
    }

    /** A file may be an argument, the value of an option, or a word of a shell's line that is not where output goes. */
    private static Stream<String> namesIn(List<String> command) {
        List<String> names = new ArrayList<>();
        for (int k = 0; k < command.size(); k++) {
            String argument = command.get(k);
            names.add(argument.replaceFirst("^-[\\w-]*=", ""));
            if (k > 0 && command.get(k - 1).matches("(?i)[-/]l?c")) {
                List<String> written = REDIRECTION
                        .matcher(argument)
                        .results()
                        .map(match -> match.group(1))
                        .toList();
                Stream.of(argument.split("[\\s<>;&|\"']+"))
                        .filter(word -> !written.contains(word))
                        .forEach(names::add);
            }
        }
        return names.stream();
    }
}
