package dev.chorda.cli.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;

/** A file as it was at one time, to tell later what a program has done to it. */
record Version(long size, FileTime modified, long checksum) {
    /** Of a file that does not exist yet. */
    static final Version NONE = new Version(0, FileTime.fromMillis(0), 0);

    static Version of(Path file) throws IOException {
        long size = Files.size(file);
        return new Version(size, Files.getLastModifiedTime(file), Fingerprints.checksum(file, size));
    }

    /** The same, after giving the file a time long past, since a clock may not tick between a copy and a write. */
    static Version backdated(Path file) throws IOException {
        Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2000-01-01T00:00:00Z")));
        return of(file);
    }

    boolean isStill(Path file) throws IOException {
        return Files.size(file) == size && Files.getLastModifiedTime(file).equals(modified);
    }

    /** Whether the file is this version with more at its end. */
    boolean hasGrownInto(Path file) throws IOException {
        return Files.size(file) > size && Fingerprints.checksum(file, size) == checksum;
    }
}
