package org.sojourn.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.sojourn.feeds.link.Dossier;
import org.sojourn.feeds.link.Rules;
import org.sojourn.schemas.Codec;
import org.sojourn.schemas.Digest;
import org.sojourn.schemas.Keys;
import org.sojourn.schemas.Topic;
import org.sojourn.schemas.avro.Commit;
import org.sojourn.schemas.avro.DossierRecord;
import org.sojourn.schemas.avro.EventRecord;
import org.sojourn.schemas.avro.LineRef;
import org.sojourn.schemas.avro.LinkRules;
import org.sojourn.schemas.avro.PartitionState;

/** One programme's people in one partition, during one step of a commit. Publishes each history that changes. */
final class People {
    static final String DOSSIERS = "dossiers";
    static final String TOTALS = "totals";

    private final ProcessorContext<String, byte[]> context;
    private final Commit commit;
    private final Rules rules;
    private final Store<DossierRecord> dossiers;
    private final Store<PartitionState> totals;
    private final Digest digest;
    private LinkRules linkedUnder;
    private long count;

    People(ProcessorContext<String, byte[]> context, Commit commit) {
        this.context = context;
        this.commit = commit;
        rules = Records.rules(commit.getRules());
        dossiers = new Store<>(context, DOSSIERS, DossierRecord.class);
        totals = new Store<>(context, TOTALS, PartitionState.class);
        PartitionState state = totals.get(commit.getProgramme())
                .orElseGet(() -> new PartitionState(0L, Digest.EMPTY, commit.getRules()));
        digest = new Digest(state.getDigest());
        linkedUnder = state.getRules();
        count = state.getPeople();
    }

    long count() {
        return count;
    }

    String digest() {
        return digest.toString();
    }

    void save() {
        totals.put(commit.getProgramme(), new PartitionState(count, digest(), linkedUnder));
    }

    boolean needRelinking() {
        return !Records.rules(linkedUnder).equals(rules);
    }

    /** Links the next people after a key under the commit's rules, and gives the last key that it reached. */
    String relink(String after, int most) {
        String prefix = Keys.of(commit.getProgramme(), "");
        List<String> keys = dossiers.keys(prefix, after.isEmpty() ? prefix : after, most);
        keys.forEach(key -> update(key, dossier -> {}));
        if (keys.size() < most) {
            linkedUnder = commit.getRules();
            return "";
        }
        return keys.get(most - 1);
    }

    /** Adds events to their dossiers, and gives the lines of those that conflict. */
    List<LineRef> apply(List<EventRecord> events) {
        var conflicts = new ArrayList<LineRef>();
        events.stream()
                .collect(Collectors.groupingBy(EventRecord::getPerson))
                .forEach((person, own) -> update(Keys.of(commit.getProgramme(), person), dossier -> {
                    for (EventRecord event : own) {
                        long rank = commit.getNumber() * Upload.MOST_FILES
                                + event.getOrigin().getFile();
                        if (dossier.add(Records.event(event), rank)) {
                            conflicts.add(event.getOrigin());
                        }
                    }
                }));
        return conflicts;
    }

    private void update(String key, Consumer<Dossier> change) {
        Optional<DossierRecord> stored = dossiers.get(key);
        Dossier dossier = stored.map(Records::dossier).orElseGet(Dossier::new);
        change.accept(dossier);
        byte[] history = dossier.link(rules)
                .map(linked -> Codec.encode(Records.record(linked)))
                .orElse(null);
        String before = stored.map(DossierRecord::getHistoryDigest).orElse("");
        String after = history == null ? "" : Digest.of(history);
        dossiers.put(key, Records.record(dossier, after));
        if (after.equals(before)) {
            return;
        }
        if (!before.isEmpty()) {
            digest.remove(before);
            count--;
        }
        if (!after.isEmpty()) {
            digest.add(after);
            count++;
        }
        Node.forward(context, Topic.HISTORIES, key, history);
    }
}
