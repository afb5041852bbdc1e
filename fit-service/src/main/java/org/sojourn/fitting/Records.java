package org.sojourn.fitting;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.FitOptions;
import org.sojourn.engine.fit.Method;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.CountRow;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.sampler.Tuning;
import org.sojourn.feeds.link.Linked;
import org.sojourn.schemas.avro.Analysis;
import org.sojourn.schemas.avro.CountGroupRecord;
import org.sojourn.schemas.avro.HistoryRecord;
import org.sojourn.schemas.avro.Snapshot;
import org.sojourn.schemas.avro.SnapshotRef;
import org.sojourn.schemas.avro.TuningRecord;

/** Converts between Avro records and the types of {@code feeds} and {@code engine}. */
final class Records {
    /** A larger metric would not fit the manifest; such a model starts cold. */
    private static final int MOST_COORDINATES = 200;

    private Records() {}

    static Linked linked(HistoryRecord record) {
        return Linked.restore(
                record.getBirthDate(),
                record.getCovariates(),
                Objects.toString(record.getExclusion(), ""),
                record.getEntryAge(),
                record.getScreens().stream()
                        .map(screen -> new Screen(
                                screen.getAge(),
                                screen.getTest().intern(),
                                screen.getFinding().intern()))
                        .toList(),
                new Linked.Close(record.getEnd().name(), record.getEndAge(), record.getFinding(), record.getFlags()));
    }

    static CountGroup group(CountGroupRecord record) {
        return new CountGroup(
                record.getAge(),
                record.getCovariates(),
                record.getRows().stream()
                        .map(row -> new CountRow(
                                Place.of(row.getSource(), row.getLine()),
                                row.getScreened(),
                                row.getAtRisk(),
                                row.getDetected(),
                                row.getYears(),
                                row.getInterval()))
                        .toList());
    }

    static @Nullable TuningRecord record(Tuning tuning) {
        return tuning.position().size() > MOST_COORDINATES
                ? null
                : new TuningRecord(tuning.position(), tuning.covariance(), tuning.stepSize());
    }

    static Optional<Tuning> tuning(TuningRecord record) {
        return Tuning.restore(record.getPosition(), record.getCovariance(), record.getStepSize());
    }

    static SnapshotRef reference(Snapshot snapshot) {
        return new SnapshotRef(
                snapshot.getNumber(),
                snapshot.getDigest(),
                snapshot.getPeople(),
                snapshot.getState().getSettingsVersion(),
                snapshot.getCompleteTo());
    }

    static FitOptions options(Analysis analysis) {
        FitOptions options = FitOptions.withSeed(analysis.getSeed()).by(Method.of(analysis.getMethod()));
        return analysis.getEss() == 0 ? options : options.withEss(analysis.getEss());
    }
}
