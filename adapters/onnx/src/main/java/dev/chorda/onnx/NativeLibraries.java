package dev.chorda.onnx;

import java.io.IOException;

/** Loads a native library before any of the user's files, so that its failure is not blamed on them. */
final class NativeLibraries {
    private NativeLibraries() {}

    /** Takes the library's name, the setting that chooses the folder into which it is unpacked, and its loader. */
    static void load(String name, String folderSetting, Runnable loader) throws IOException {
        try {
            loader.run();
        } catch (LinkageError | RuntimeException failure) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IOException(
                    "the native library of " + name + " cannot be loaded on " + System.getProperty("os.name") + " "
                            + System.getProperty("os.arch") + " (" + cause + "); on Linux it needs glibc, and it is"
                            + " unpacked first, so set " + folderSetting
                            + " to a folder where programs may be written and run",
                    failure);
        }
    }
}
