/** The commands {@code tune-prompt} and {@code classify}. Not for users. */
@NullMarked
package dev.chorda.onnx.internal;

import org.jspecify.annotations.NullMarked;
