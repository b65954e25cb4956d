package dev.chorda.cli.simulator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The folders of a study's failed evaluations. Past a cap on their total size, the oldest go. */
final class FailedRuns {
    static final long MOST_BYTES = 100 << 20;

    /** In a folder that is over the cap by itself, files up to this size are kept: its inputs and its logs. */
    private static final long SMALL_FILE = 1 << 20;

    private record Kept(Folder folder, long size) {}

    private final Deque<Kept> kept = new ArrayDeque<>();
    private long bytes;

    FailedRuns(Path runs) throws IOException {
        for (Folder folder : Folder.failed(runs)) {
            add(folder);
        }
    }

    /** Keeps a folder under the next number, and returns it. The latest always stays. */
    Folder keep(Folder running, String reason) throws IOException {
        Folder folder =
                running.keep(reason, kept.isEmpty() ? 1 : kept.getLast().folder.number() + 1);
        if (folder.size() > MOST_BYTES) {
            folder.dropFilesOver(SMALL_FILE);
        }
        add(folder);
        while (bytes > MOST_BYTES && kept.size() > 1) {
            Kept oldest = kept.removeFirst();
            oldest.folder.delete();
            bytes -= oldest.size;
        }
        return folder;
    }

    private void add(Folder folder) throws IOException {
        kept.addLast(new Kept(folder, folder.size()));
        bytes += kept.getLast().size;
    }
}
