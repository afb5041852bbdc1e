package org.sojourn.feeds.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.CountRow;
import org.sojourn.feeds.event.Event;

class FeedReaderTest {
    private static final String HEADER = "person_id,event,date,birth_date,result,finding,sex\n";
    private static final String GOOD = "007,screen,2015-03-01,1950-01-01,negative,,female\n";
    private static final String COUNTS = "sex,age,round,screened,detected,years,interval\n";

    private static byte[] gzip(String text) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @Test
    void everyFormOfTheSameRowGivesTheSameEvent() throws IOException {
        List<Event> plain = Collected.read(HEADER + GOOD).events;
        assertThat(plain)
                .extracting(Event::person, Event::covariates)
                .containsExactly(tuple("007", Map.of("sex", "female")));
        String json = """
                {"person_id":"007","event":"screen","date":"2015-03-01","birth_date":"1950-01-01","result":"negative","finding":null,"sex":"female"}
                """;
        assertThat(List.of(
                        json.getBytes(UTF_8),
                        gzip(HEADER + GOOD),
                        (HEADER + GOOD).getBytes(StandardCharsets.UTF_16),
                        ("\uFEFF" + HEADER + GOOD)
                                .replace("\n", "\r\n")
                                .replace(',', ';')
                                .getBytes(UTF_8),
                        ("Export\n\n" + HEADER.toUpperCase(Locale.ROOT) + GOOD.replace(",,", " , NA ,"))
                                .getBytes(UTF_8)))
                .allSatisfy(bytes -> assertThat(Collected.read(bytes).events).isEqualTo(plain));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            secret,scren,2015-03-01,,negative,,          | column event: not a known `event`; did you mean `screen`?
            secret,screen,2015-02-30,,negative,,         | column date: expected a real date
            secret,screen,03/04/15,,negative,,           | four-digit year
            secret,screen,2190-03-01,,negative,,         | in the future
            secret,screen,99999999,,negative,,           | coded as unknown
            secret,screen,2015-03-01,,1,,                | numeric code is never guessed
            secret,screen,,,negative,,                   | needs a `date` or an `age`
            secret,screen,2015-03-01,,,,                 | column result: missing
            secret,screen,2015-03-01,,negative,cancer,   | only a positive screen
            secret,death,1940-03-01,1950-01-01,,,        | before the row's birth date
            secret,assessment,2015-03-01,,,,             | column finding: missing
            secret,retract,,,,,                          | column event_id: missing
            ,death,2015-03-01,,,,                        | column person_id: missing
            ,complete,2190-01-01,,,,                     | in the future
            secret,death,2015-03-01                      | 3 fields and the header has 7
            secret,"death,2015-03-01,,,,                 | does not close
            """)
    void aBadRowIsRejectedAloneAndNeverQuoted(String row, String reason) {
        Collected read = Collected.read(HEADER + GOOD + row + "\n" + GOOD);
        assertThat(read.events).hasSize(2);
        assertThat(read.rejections)
                .singleElement()
                .asString()
                .startsWith("feed, line 3")
                .contains(reason)
                .doesNotContain("secret");
    }

    @Test
    void aBrokenJsonLineIsRejectedAlone() {
        Collected read = Collected.read("{\"event\":\"complete\",\"date\":\"2020-01-01\"}\n{\"person_id\": secret\n");
        assertThat(read.complete).containsExactly(LocalDate.of(2020, 1, 1));
        assertThat(read.rejections)
                .singleElement()
                .asString()
                .contains("line 2", "not valid JSON")
                .doesNotContain("secret");
    }

    @Test
    void aFileThatCannotBeUsedIsRefusedWhole() throws IOException {
        byte[] packed = gzip(HEADER + GOOD.repeat(100));
        assertThatThrownBy(() -> Collected.read(Arrays.copyOf(packed, packed.length - 12)))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> Collected.read("")).hasMessageContaining("empty");
        assertThatThrownBy(() -> Collected.read(HEADER.replace("birth_date", "birthdate") + GOOD))
                .hasMessageContaining("did you mean `birth_date`");
    }

    @Test
    void aCountTableIsGatheredIntoGroups() {
        Collected read = Collected.read(COUNTS + "m,60,1,100,5,1,2\nf,60,1,90,4,1,1\nm,60,1,,,2,3\n");
        assertThat(read.rejections).isEmpty();
        assertThat(read.groups).extracting(CountGroup::people).containsExactly(100L, 90L);
        assertThat(read.groups.get(0).rows())
                .extracting(CountRow::screened, CountRow::atRisk)
                .containsExactly(tuple(true, 100L), tuple(false, 93L));
    }

    @Test
    void aRejectedCountRowTakesTheLaterRowsOfItsGroupAlong() {
        Collected read =
                Collected.read(COUNTS + "m,60,1,100,5,1,2\nm,60,2,10,50,1,1\nm,60,3,80,2,1,1\nf,60,1,90,4,1,1\n");
        assertThat(read.rejections).hasSize(2);
        assertThat(read.rejections.get(0)).contains("line 3", "more findings than people");
        assertThat(read.groups).extracting(group -> group.rows().size()).containsExactly(1, 1);
    }
}
