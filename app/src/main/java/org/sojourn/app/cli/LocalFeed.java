package org.sojourn.app.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.Place;
import org.sojourn.feeds.event.Event;
import org.sojourn.feeds.file.CountTable;
import org.sojourn.feeds.file.FeedReader;
import org.sojourn.feeds.file.FeedSink;
import org.sojourn.feeds.file.Rejection;
import org.sojourn.feeds.link.Cohort;
import org.sojourn.feeds.link.Cut;
import org.sojourn.feeds.link.Dossier;
import org.sojourn.feeds.link.Rules;

/** Reads files and links them in memory, as the pipeline would link one delivery of them. */
final class LocalFeed implements FeedSink {
    private final FeedOptions options;
    private final Rules rules;
    private final Terminal terminal;
    private final Map<String, Dossier> people = new LinkedHashMap<>();
    private final CountTable counts = new CountTable();
    private Optional<LocalDate> stated = Optional.empty();
    private int file;
    private long accepted;
    private long rejected;
    private long conflicts;
    private Place firstConflict = Place.of("");

    private LocalFeed(FeedOptions options, Rules rules, Terminal terminal) {
        this.options = options;
        this.rules = rules;
        this.terminal = terminal;
    }

    static LocalFeed read(FeedOptions options, LinkOptions link, Terminal terminal) throws IOException {
        var feed = new LocalFeed(options, link.rules(), terminal);
        for (Path path : options.files) {
            try (InputStream bytes = UserFiles.open(path)) {
                FeedReader.read(path.toString(), bytes, feed);
            }
            feed.file++;
        }
        if (feed.rejected > 0 && !options.skipBadRows) {
            throw FeedOptions.stopped(feed.rejected, feed.accepted + feed.rejected);
        }
        return feed;
    }

    @Override
    public void event(Event event, Place place) {
        if (people.computeIfAbsent(event.person(), person -> new Dossier()).add(event, file) && conflicts++ == 0) {
            firstConflict = place;
        }
        if (++accepted % 100_000 == 0) {
            terminal.progress("reading " + place);
        }
    }

    @Override
    public void complete(LocalDate date) {
        accepted++;
        stated = stated.filter(date::isBefore).or(() -> Optional.of(date));
    }

    @Override
    public void counts(CountGroup group) {
        accepted += group.rows().size();
        counts.add(group);
    }

    @Override
    public void reject(Rejection rejection) {
        if (++rejected <= FeedOptions.REJECTIONS_SHOWN || options.skipBadRows) {
            terminal.note("rejected: " + rejection);
        }
    }

    Optional<LocalDate> completeTo() {
        return options.completeTo().or(() -> stated);
    }

    Dataset dataset() {
        return dataset((person, outcome) -> {});
    }

    /** Links and cuts everyone, once; {@code each} sees them in their order of first appearance. */
    Dataset dataset(BiConsumer<String, Cut.Outcome> each) {
        var cohort = new Cohort(new Cut(completeTo(), rules.windowDays()));
        people.forEach((person, dossier) ->
                dossier.link(rules).ifPresent(linked -> each.accept(person, cohort.add(person, linked))));
        people.clear();
        Dataset data = cohort.dataset(counts.groups());
        var warnings = new ArrayList<>(data.warnings());
        if (rejected > 0) {
            warnings.add(rejected + " of " + (accepted + rejected) + " rows were rejected and skipped.");
        }
        if (conflicts > 0) {
            warnings.add(FeedOptions.conflicts(conflicts, firstConflict));
        }
        return new Dataset(data.histories(), data.counts(), warnings);
    }
}
