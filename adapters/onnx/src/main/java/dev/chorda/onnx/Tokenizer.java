package dev.chorda.onnx;

import ai.djl.huggingface.tokenizers.HuggingFaceTokenizer;
import ai.djl.huggingface.tokenizers.jni.LibUtils;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Hugging Face's tokenizer. This is the only class that touches DJL, so that DJL is offline before it first loads. */
final class Tokenizer implements AutoCloseable {
    static {
        // Left alone, DJL reports its use over the network, and downloads another library where it finds a GPU.
        System.setProperty("ai.djl.offline", "true");
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("RUST_FLAVOR", "cpu");
    }

    private final HuggingFaceTokenizer tokenizer;

    Tokenizer(Path file) throws IOException {
        NativeLibraries.load("the tokenizer", "DJL_CACHE_DIR", LibUtils::checkStatus);
        try {
            tokenizer = HuggingFaceTokenizer.newInstance(file, Map.of("truncation", "false", "padding", "false"));
        } catch (RuntimeException e) {
            throw new IOException(file + " cannot be loaded: " + e.getMessage(), e);
        }
    }

    /** The tokens of a whole input, with those that mark its ends. */
    long[] input(String text) {
        return tokenizer.encode(text, true, false).getIds();
    }

    long[] word(String word) {
        return tokenizer.encode(word, false, false).getIds();
    }

    @Override
    public void close() {
        tokenizer.close();
    }
}
