/** Soft-prompt tuning of a masked language model through its outputs alone; see {@link dev.chorda.onnx.PromptTuner}. */
@NullMarked
package dev.chorda.onnx;

import org.jspecify.annotations.NullMarked;
