package dev.chorda.spark;

import dev.chorda.spi.Batch;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/**
 * What one task does on an executor. The function's exceptions come back as values, so that Spark does not retry them.
 * Requests and answers travel as bytes, which suit whatever serializer the application has chosen.
 */
@SuppressWarnings("serial") // The function is checked before it is sent.
final class Evaluations extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
    record Request(int index, double[] point) implements Serializable {}

    record Answer(int index, double[] outputs, @Nullable RuntimeException exception) implements Serializable {
        void deliverTo(Batch batch) {
            if (exception == null) {
                batch.complete(index, outputs);
            } else {
                batch.completeExceptionally(index, exception);
            }
        }
    }

    private final Function<double[], double[]> function;

    Evaluations(Function<double[], double[]> function) {
        this.function = function;
    }

    @Override
    public byte[] apply(Iterator<byte[]> requests) {
        List<Answer> answers = new ArrayList<>();
        while (requests.hasNext()) {
            Request request = read(requests.next(), Request.class);
            try {
                double[] outputs = function.apply(request.point);
                answers.add(new Answer(request.index, outputs == null ? new double[0] : outputs.clone(), null));
            } catch (RuntimeException e) {
                answers.add(new Answer(
                        request.index,
                        new double[0],
                        obstacle(e).isEmpty() ? e : new IllegalStateException(e.toString())));
            }
        }
        return SerializationUtils.serialize(answers.toArray(Answer[]::new));
    }

    /** Reads a task's result. */
    static Answer[] answers(byte[] bytes) {
        return read(bytes, Answer[].class);
    }

    /** Spark loads the jars of --jars, and so ours and the user's, below its own loader, which cannot see them. */
    private static <T> T read(byte[] bytes, Class<T> type) {
        return type.cast(Utils.deserialize(bytes, Utils.getContextOrSparkClassLoader()));
    }

    static void requireSerializable(Object function) {
        obstacle(function).ifPresent(cause -> {
            throw new IllegalArgumentException(
                    "Spark cannot send the function to its executors (" + cause
                            + "); make it and its fields Serializable, or cast a lambda to (MultivariateFunction & Serializable)",
                    cause);
        });
    }

    private static Optional<IOException> obstacle(Object object) {
        try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
            out.writeObject(object);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e);
        }
    }
}
