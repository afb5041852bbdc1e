package org.sojourn.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.Screen;
import org.sojourn.feeds.event.Event;
import org.sojourn.feeds.event.Happening;
import org.sojourn.feeds.event.Kind;
import org.sojourn.feeds.event.Time;
import org.sojourn.feeds.link.Claim;
import org.sojourn.feeds.link.Dossier;
import org.sojourn.feeds.link.Flag;
import org.sojourn.feeds.link.Linked;
import org.sojourn.feeds.link.Rules;
import org.sojourn.schemas.avro.BirthClaim;
import org.sojourn.schemas.avro.CountGroupRecord;
import org.sojourn.schemas.avro.CountRowRecord;
import org.sojourn.schemas.avro.DossierRecord;
import org.sojourn.schemas.avro.DossierState;
import org.sojourn.schemas.avro.EventClaim;
import org.sojourn.schemas.avro.EventKind;
import org.sojourn.schemas.avro.EventRecord;
import org.sojourn.schemas.avro.ExclusionReason;
import org.sojourn.schemas.avro.FactClaim;
import org.sojourn.schemas.avro.HappeningRecord;
import org.sojourn.schemas.avro.HistoryEnd;
import org.sojourn.schemas.avro.HistoryRecord;
import org.sojourn.schemas.avro.LinkRules;
import org.sojourn.schemas.avro.ScreenRecord;

/** Converts between the types of {@code feeds} and their Avro records. */
final class Records {
    private Records() {}

    static LinkRules record(Rules rules) {
        return new LinkRules(rules.sites(), rules.windowDays());
    }

    static Rules rules(LinkRules record) {
        return new Rules(record.getSites(), record.getWindowDays());
    }

    static HappeningRecord record(Happening what) {
        return new HappeningRecord(
                EventKind.valueOf(what.kind().name()),
                what.time() instanceof Time.OnDate on ? on.first() : null,
                what.time() instanceof Time.OnDate on && on.isPartial()
                        ? (int) (on.last().toEpochDay() - on.first().toEpochDay())
                        : 0,
                what.time() instanceof Time.AtAge at ? Double.valueOf(at.years()) : null,
                what.test(),
                what.result(),
                what.finding(),
                what.site(),
                what.detection());
    }

    private static Happening happening(HappeningRecord record) {
        Time time = record.getAtAge() == null ? null : new Time.AtAge(record.getAtAge());
        return new Happening(
                Kind.valueOf(record.getKind().name()),
                record.getOnDate() == null
                        ? time
                        : new Time.OnDate(record.getOnDate(), record.getOnDate().plusDays(record.getSpanDays())),
                record.getTest(),
                record.getTestResult(),
                record.getFinding(),
                record.getSite(),
                record.getDetection());
    }

    static Event event(EventRecord record) {
        return new Event(
                record.getPerson(),
                happening(record.getHappening()),
                record.getId(),
                record.getVersion(),
                record.getBirthDate(),
                record.getCovariates());
    }

    static DossierRecord record(Dossier dossier, String historyDigest, long touchedBy, List<String> countedAs) {
        var events = new ArrayList<EventClaim>();
        dossier.eachEvent((id, claim) ->
                events.add(new EventClaim(id, record(claim.content()), claim.version(), claim.delivery())));
        var facts = new HashMap<String, FactClaim>();
        dossier.covariates()
                .forEach((name, claim) ->
                        facts.put(name, new FactClaim(claim.content(), claim.version(), claim.delivery())));
        Dossier.Birth birth = dossier.birth();
        return new DossierRecord(
                events,
                birth == null
                        ? null
                        : new BirthClaim(
                                birth.claim().content(),
                                birth.claim().version(),
                                birth.claim().delivery(),
                                birth.disputed()),
                facts,
                DossierState.valueOf(dossier.state().name()),
                historyDigest,
                touchedBy,
                countedAs);
    }

    static Dossier dossier(DossierRecord record) {
        BirthClaim birth = record.getBirth();
        var dossier = new Dossier(
                Dossier.State.valueOf(record.getState().name()),
                birth == null
                        ? null
                        : new Dossier.Birth(
                                new Claim<>(birth.getContent(), birth.getVersion(), birth.getDelivery()),
                                birth.getDisputed()));
        record.getEvents()
                .forEach(claim -> dossier.claim(
                        claim.getId(),
                        new Claim<>(happening(claim.getContent()), claim.getVersion(), claim.getDelivery())));
        record.getFacts()
                .forEach((name, claim) ->
                        dossier.state(name, new Claim<>(claim.getContent(), claim.getVersion(), claim.getDelivery())));
        return dossier;
    }

    static Linked linked(HistoryRecord record) {
        return Linked.restore(
                record.getBirthDate(),
                record.getCovariates(),
                Objects.toString(record.getExclusion(), ""),
                record.getEntryAge(),
                record.getScreens().stream()
                        .map(screen -> new Screen(screen.getAge(), "", Screen.NONE))
                        .toList(),
                new Linked.Close(record.getEnd().name(), record.getEndAge(), record.getFinding(), record.getFlags()));
    }

    /** Equal histories give equal bytes, which the digest relies on; hence the sorted covariates. */
    static HistoryRecord record(Linked linked) {
        return new HistoryRecord(
                linked.birthDate(),
                new TreeMap<>(linked.covariates()),
                linked.exclusion() == null
                        ? null
                        : ExclusionReason.valueOf(linked.exclusion().name()),
                linked.entryAge(),
                linked.screens().stream()
                        .map(screen -> new ScreenRecord(screen.age(), screen.test(), screen.finding()))
                        .toList(),
                HistoryEnd.valueOf(linked.end().name()),
                linked.endAge(),
                linked.finding(),
                linked.flags().stream().map(Flag::name).sorted().toList());
    }

    static CountGroupRecord record(CountGroup group) {
        return new CountGroupRecord(
                group.age(),
                group.covariates(),
                group.rows().stream()
                        .map(row -> new CountRowRecord(
                                row.place().source(),
                                row.place().line(),
                                row.screened(),
                                row.atRisk(),
                                row.detected(),
                                row.years(),
                                row.interval()))
                        .toList());
    }
}
