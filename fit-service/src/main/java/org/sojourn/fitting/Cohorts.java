package org.sojourn.fitting;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sojourn.feeds.link.Cohort;
import org.sojourn.feeds.link.Linked;
import org.sojourn.schemas.Cluster;
import org.sojourn.schemas.DeadLetters;
import org.sojourn.schemas.SnapshotReader;
import org.sojourn.schemas.avro.Snapshot;

/** Keeps each programme's histories between fits, as memory allows, so that a refit reads only what has changed. */
final class Cohorts {
    private final Cluster cluster;
    private final DeadLetters deadLetters;
    private final Map<String, SoftReference<SnapshotReader<Linked>>> readers = new HashMap<>();

    Cohorts(Cluster cluster, DeadLetters deadLetters) {
        this.cluster = cluster;
        this.deadLetters = deadLetters;
    }

    private synchronized SnapshotReader<Linked> reader(String programme) {
        SnapshotReader<Linked> reader = Optional.ofNullable(readers.get(programme))
                .map(SoftReference::get)
                .orElseGet(() -> new SnapshotReader<>(cluster, deadLetters, Records::linked));
        readers.put(programme, new SoftReference<>(reader));
        return reader;
    }

    /** Empty if the snapshot is gone. */
    Optional<Cohort> at(Snapshot snapshot) {
        SnapshotReader<Linked> reader = reader(snapshot.getProgramme());
        Optional<List<Map.Entry<String, Linked>>> histories;
        synchronized (reader) {
            histories = reader.read(snapshot);
        }
        return histories.map(all -> {
            var cohort = new Cohort(
                    Optional.ofNullable(snapshot.getCompleteTo()),
                    snapshot.getState().getSettings().getRules().getWindowDays(),
                    true);
            all.forEach(each -> cohort.add(each.getKey(), each.getValue()));
            return cohort;
        });
    }
}
