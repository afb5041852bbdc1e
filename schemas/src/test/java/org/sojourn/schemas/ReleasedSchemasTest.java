package org.sojourn.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collection;
import org.apache.avro.Protocol;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file in {@code released} is the protocol of a release, and never changes. */
class ReleasedSchemasTest {
    @ParameterizedTest
    @ValueSource(strings = "0.1.0")
    void everyReleasedRecordStillReads(String release) throws IOException {
        Collection<Schema> types = Protocol.parse(getClass().getResourceAsStream("/released/" + release + ".avpr"))
                .getTypes();
        assertThat(types).hasSizeGreaterThan(30);
        for (Schema schema : types.stream()
                .filter(type -> type.getType() == Schema.Type.RECORD)
                .toList()) {
            var bytes = new ByteArrayOutputStream();
            new BinaryMessageEncoder<>(GenericData.get(), schema)
                    .encode(new RandomData(schema, 1, 1L).iterator().next(), bytes);
            assertThat(Codec.decode(bytes.toByteArray(), SpecificRecord.class))
                    .as(schema.getName())
                    .isPresent();
        }
    }
}
