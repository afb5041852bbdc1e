package org.sojourn.ingest;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;

/** Bounds how long RocksDB keeps what has been erased. */
public final class StoreTuning implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> settings) {
        options.setPeriodicCompactionSeconds(Duration.ofDays(7).toSeconds());
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String store, Options options) {
        // It made nothing that needs closing.
    }
}
