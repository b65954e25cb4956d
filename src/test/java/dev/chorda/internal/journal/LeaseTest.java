package dev.chorda.internal.journal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
    @TempDir
    Path directory;

    private Optional<Lock> take() throws IOException {
        return Lease.tryOn(directory.resolve("a.journal"));
    }

    private Path holder() {
        return directory.resolve("a.journal.holder");
    }

    @Test
    void onlyOneHoldsItUntilItIsGivenBack() throws IOException {
        try (Lock first = take().orElseThrow()) {
            assertTrue(first.isHeld() && take().isEmpty());
        }
        assertFalse(Files.exists(holder()));
    }

    @Test
    void thatOfADeadProcessIsTakenOverAtOnce() throws IOException {
        String ours;
        try (Lock first = take().orElseThrow()) {
            assertTrue(first.isHeld());
            ours = Files.readString(holder());
        }
        Assumptions.assumeFalse(ours.startsWith(" "), "this machine does not know its own name");
        Files.writeString(holder(), ours.replaceFirst("\\d+\n", "2147483646\n"));
        try (Lock second = take().orElseThrow()) {
            assertTrue(second.isHeld());
        }
    }

    @Test
    void thatOfAnotherMachineIsTakenOverOnceItHasExpired() throws IOException {
        Files.writeString(holder(), "another-node 1\n");
        assertTrue(take().isEmpty());
        Files.setLastModifiedTime(holder(), FileTime.from(Instant.now().minus(Lease.EXPIRY.multipliedBy(2))));
        try (Lock lock = take().orElseThrow()) {
            Files.writeString(holder(), "another-node 2\n");
            assertFalse(lock.isHeld());
        }
        assertTrue(Files.exists(holder()));
    }
}
