package org.sojourn.feeds.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.input.Place;
import org.sojourn.feeds.event.Event;

/** All that reading a file gave. */
public final class Collected implements FeedSink {
    public final List<Event> events = new ArrayList<>();
    final List<LocalDate> complete = new ArrayList<>();
    final List<CountGroup> groups = new ArrayList<>();
    public final List<String> rejections = new ArrayList<>();

    public static Collected read(String text) {
        return read(text.getBytes(UTF_8));
    }

    static Collected read(byte[] bytes) {
        var collected = new Collected();
        try {
            FeedReader.read("feed", new ByteArrayInputStream(bytes), collected);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return collected;
    }

    @Override
    public void event(Event event, Place place) {
        events.add(event);
    }

    @Override
    public void complete(LocalDate date) {
        complete.add(date);
    }

    @Override
    public void counts(CountGroup group) {
        groups.add(group);
    }

    @Override
    public void reject(Rejection rejection) {
        rejections.add(rejection.toString());
    }
}
