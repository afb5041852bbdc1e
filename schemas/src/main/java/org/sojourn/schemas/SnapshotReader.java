package org.sojourn.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sojourn.schemas.avro.HistoryRecord;
import org.sojourn.schemas.avro.Snapshot;
import org.sojourn.schemas.avro.Span;

/** Rebuilds the histories that a snapshot names. */
public final class SnapshotReader {
    private final Cluster cluster;
    private final DeadLetters deadLetters;

    public SnapshotReader(Cluster cluster, DeadLetters deadLetters) {
        this.cluster = cluster;
        this.deadLetters = deadLetters;
    }

    /**
     * The histories by pseudonym, each as {@code convert} makes it. Empty if they do not match the snapshot's digest,
     * as when compaction has replaced some: that snapshot is gone, and a newer one exists.
     */
    public <T> Optional<SortedMap<String, T>> read(Snapshot snapshot, Function<HistoryRecord, T> convert) {
        String prefix = Keys.of(snapshot.getProgramme(), "");
        var histories = new TreeMap<String, T>();
        var digests = new HashMap<String, String>();
        List<Long> offsets = snapshot.getOffsets();
        List<Span> spans = snapshot.getPeople() == 0
                ? List.of()
                : IntStream.range(0, offsets.size())
                        .mapToObj(p -> new Span(p, 0L, offsets.get(p)))
                        .toList();
        TopicReader.read(cluster, Topic.HISTORIES, spans, record -> {
            String key = record.key();
            if (key == null || !key.startsWith(prefix) || Keys.namesPartition(key)) {
                return;
            }
            String person = key.substring(prefix.length());
            if (record.value() == null) {
                histories.remove(person);
                digests.remove(person);
            } else {
                deadLetters.decode(record, HistoryRecord.class).ifPresent(history -> {
                    histories.put(person, convert.apply(history));
                    digests.put(person, Digest.of(record.value()));
                });
            }
        });
        var digest = new Digest(Digest.EMPTY);
        digests.values().forEach(digest::add);
        boolean whole =
                histories.size() == snapshot.getPeople() && digest.toString().equals(snapshot.getHistoriesDigest());
        return whole ? Optional.of(histories) : Optional.empty();
    }
}
