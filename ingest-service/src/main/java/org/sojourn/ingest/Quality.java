package org.sojourn.ingest;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sojourn.feeds.link.Cohort;
import org.sojourn.schemas.Cluster;
import org.sojourn.schemas.DeadLetters;
import org.sojourn.schemas.SnapshotReader;
import org.sojourn.schemas.avro.DeliveryState;
import org.sojourn.schemas.avro.Receipt;
import org.sojourn.schemas.avro.Snapshot;

/** Each programme's quality report, worked out from its newest snapshot when it is first asked for. */
final class Quality {
    private record Report(long snapshot, Map<String, Object> people) {}

    private final Cluster cluster;
    private final DeadLetters deadLetters;
    private final Map<String, Report> reports = new HashMap<>();

    Quality(Cluster cluster, DeadLetters deadLetters) {
        this.cluster = cluster;
        this.deadLetters = deadLetters;
    }

    /** Empty if a newer snapshot has overtaken this one. */
    synchronized Optional<Map<String, Object>> of(Snapshot snapshot, List<Receipt> receipts) {
        Optional<Report> report = Optional.ofNullable(reports.get(snapshot.getProgramme()))
                .filter(known -> known.snapshot() == snapshot.getNumber())
                .or(() -> read(snapshot));
        report.ifPresent(made -> reports.put(snapshot.getProgramme(), made));
        List<Receipt> applied = receipts.stream()
                .filter(receipt -> receipt.getState() == DeliveryState.APPLIED)
                .toList();
        return report.map(made -> {
            var json = new LinkedHashMap<String, Object>();
            json.put("snapshot", made.snapshot());
            json.put("deliveries", applied.size());
            json.put(
                    "accepted", applied.stream().mapToLong(Receipt::getAccepted).sum());
            json.put(
                    "rejected", applied.stream().mapToLong(Receipt::getRejected).sum());
            json.put("rejected_by_reason", sum(applied.stream().map(Receipt::getReasons)));
            json.put("notes", sum(applied.stream().map(Receipt::getNotes)));
            json.put(
                    "conflicts",
                    applied.stream().mapToLong(Receipt::getConflicts).sum());
            json.put("people", made.people());
            return json;
        });
    }

    private Optional<Report> read(Snapshot snapshot) {
        return new SnapshotReader<>(cluster, deadLetters, Records::linked)
                .read(snapshot)
                .map(histories -> {
                    var cohort = new Cohort(
                            Optional.ofNullable(snapshot.getCompleteTo()),
                            snapshot.getState().getSettings().getRules().getWindowDays(),
                            false);
                    histories.forEach(each -> cohort.add(each.getKey(), each.getValue()));
                    return new Report(snapshot.getNumber(), cohort.quality());
                });
    }

    /** Counts by name, added up; those that come to 0 are left out. */
    static Map<String, Long> sum(Stream<Map<String, Long>> counts) {
        var sum = new TreeMap<String, Long>();
        counts.forEach(each -> each.forEach((name, count) -> sum.merge(name, count, Long::sum)));
        sum.values().removeIf(count -> count == 0);
        return sum;
    }
}
