package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.chorda.cli.Invocation;
import dev.chorda.cli.ShellModel;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What clusters do to a study: a scheduler that ends tasks, and a file system without locks. */
@Timeout(180)
class ClusterTest {
    @TempDir
    Path directory;

    private void executable(String name, String script) throws IOException {
        assertTrue(Files.writeString(directory.resolve(name), "#!/bin/sh\n" + script + "\n")
                .toFile()
                .setExecutable(true));
    }

    /** Runs the example's scripts, with a stand-in for sbatch and a quicker simulator. */
    private Invocation rounds(String sbatch, int budget) throws Exception {
        Invocation.assumeInstalled("sh");
        for (String name : List.of("beam.toml", "slurm-rounds.sh", "slurm-job.sh")) {
            String text = Files.readString(Path.of(System.getProperty("chorda.root"), "examples", "beam", name));
            Files.writeString(directory.resolve(name), text.replace("budget = 200", "budget = " + budget));
        }
        executable("chorda", "exec '" + String.join("' '", Invocation.inNewJvm()) + "' \"$@\"");
        executable("java", "echo \"{\\\"objective\\\": $2, \\\"stress\\\": $3}\"");
        executable("sbatch", sbatch);
        ProcessBuilder shell = new ProcessBuilder("sh", "slurm-rounds.sh").directory(directory.toFile());
        shell.environment().put("PATH", directory + File.pathSeparator + System.getenv("PATH"));
        return Invocation.of(shell);
    }

    @Test
    void aRoundWhoseTasksAreAllEndedIsRecordedAndTheStudyGoesOn() throws Exception {
        rounds("echo 41; [ -f first ] && exit 143; touch first; SLURM_ARRAY_TASK_ID=2 sh slurm-job.sh", 3)
                .expect(0, "3 evaluations (2 failed");
        assertTrue(Files.readString(directory.resolve("beam.journal")).contains("in job 41, with status 143"));
    }

    @Test
    void aRefusedJobEndsTheScriptWithItsStatusAndBlamesNoPoint() throws Exception {
        rounds("echo 'invalid partition' >&2; exit 7", 9).expect(7, "invalid partition");
        assertFalse(Files.readString(directory.resolve("beam.journal")).contains("failed"));
    }

    @Test
    void aFileSystemWithoutLocksStillKeepsASecondRunOut() throws Exception {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "the stand-in for such a file system needs Linux");
        Invocation.assumeInstalled("cc");
        Path library = directory.resolve("no_locks.so");
        Invocation.of(new ProcessBuilder("cc", "-shared", "-fPIC", "-o", library.toString(), "src/test/c/no_locks.c"))
                .expect(0);
        String second = "'" + String.join("' '", Invocation.inNewJvm("solve", "p.toml")) + "'";
        ShellModel model = new ShellModel(
                directory,
                "[ -f second ] || { touch second; cat p.journal.holder > holder; " + second
                        + " > second 2>&1; }; echo 1",
                "[variables]\nx.start = 1\n[run]\nbudget = 2");
        for (String command : List.of("ask", "solve")) {
            ProcessBuilder process = new ProcessBuilder(Invocation.inNewJvm(command, model.file.toString()));
            process.environment().put("LD_PRELOAD", library.toString());
            Invocation.of(process).expect(0);
        }
        assertTrue(Files.size(directory.resolve("holder")) > 0);
        assertTrue(Files.readString(directory.resolve("second")).contains("in use by another run"));
        assertFalse(Files.exists(directory.resolve("p.journal.holder")));
    }
}
