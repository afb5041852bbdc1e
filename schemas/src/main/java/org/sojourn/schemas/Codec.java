package org.sojourn.schemas;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.sojourn.schemas.avro.Sojourn;

/** Avro's single-object encoding. A record's schema fingerprint says what it is, so no registry is needed. */
public final class Codec {
    private static final int HEADER = 10;
    private static final Map<Long, BinaryMessageDecoder<SpecificRecord>> DECODERS = new HashMap<>();
    private static final Map<String, BinaryMessageEncoder<SpecificRecord>> ENCODERS = new HashMap<>();

    static {
        // A generated class's own decoder cannot find the class when it is called from another class loader.
        var data = new SpecificData(Codec.class.getClassLoader());
        data.addLogicalTypeConversion(new TimeConversions.DateConversion());
        data.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        for (Schema schema : Sojourn.PROTOCOL.getTypes()) {
            if (schema.getType() == Schema.Type.RECORD) {
                DECODERS.put(
                        SchemaNormalization.parsingFingerprint64(schema), new BinaryMessageDecoder<>(data, schema));
                ENCODERS.put(schema.getFullName(), new BinaryMessageEncoder<>(data, schema));
            }
        }
    }

    private Codec() {}

    public static byte[] encode(SpecificRecord record) {
        var bytes = new ByteArrayOutputStream();
        try {
            requireNonNull(ENCODERS.get(record.getSchema().getFullName())).encode(record, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Empty unless the bytes are a whole record of the wanted type. */
    public static <T> Optional<T> decode(byte @Nullable [] bytes, Class<T> type) {
        if (bytes == null || bytes.length < HEADER) {
            return Optional.empty();
        }
        var decoder = DECODERS.get(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
        try {
            return decoder == null
                    ? Optional.empty()
                    : Optional.of(decoder.decode(bytes))
                            .filter(type::isInstance)
                            .map(type::cast);
        } catch (IOException | RuntimeException | OutOfMemoryError damaged) {
            // A damaged length makes Avro ask for one huge array; failing to get it harms nothing else.
            return Optional.empty();
        }
    }
}
