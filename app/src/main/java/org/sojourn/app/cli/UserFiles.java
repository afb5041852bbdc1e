package org.sojourn.app.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sojourn.engine.history.LifeTable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.input.Text;
import org.sojourn.engine.model.Model;
import org.sojourn.feeds.file.LifeTableReader;
import org.sojourn.feeds.file.Source;

/** Opens the files that the user names, and says plainly when one cannot be used. */
final class UserFiles {
    private UserFiles() {}

    static InputStream open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(Place.of(file.toString()), "this is a folder; name the files in it");
        }
        try {
            // Unlike a channel's stream, this one also reads pipes such as /dev/stdin.
            return new FileInputStream(file.toFile());
        } catch (IOException e) {
            throw new InputException(
                    Place.of(file.toString()),
                    Files.exists(file) ? "cannot be read; check its permissions" : "no such file");
        }
    }

    /** A pipe can be read only once, so it is first copied to a private file. */
    static Source source(Path file) throws IOException {
        try (InputStream in = open(file)) {
            if (Files.isRegularFile(file)) {
                return new Source(file.toString(), file);
            }
            Path copy = Files.createTempFile("sojourn-input-", "");
            copy.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
            }
            return new Source(file.toString(), copy);
        }
    }

    /** A file, or a table's whole text as a model file may hold it. */
    static LifeTable lifeTable(String given) {
        try {
            return given.contains("\n") ? LifeTableReader.ofText(given) : LifeTableReader.read(source(Path.of(given)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(Path file) throws IOException {
        try (InputStream in = open(file)) {
            return Text.document(file.toString(), in);
        }
    }

    /** A JSON object of numbers by output name. */
    static Map<String, Double> values(Model model, Path file) throws IOException {
        var values = new LinkedHashMap<String, Double>();
        String source = file.toString();
        try (JsonParser json = new JsonFactory().createParser(text(file))) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new InputException(
                        Place.of(source), "expected a JSON object of values, such as {\"onset\": 0.005}");
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String name = json.currentName().strip();
                Place place = Place.of(source, json.currentTokenLocation().getLineNr());
                model.withGroupsNamedIn(List.of(name)).parameters().requireName(name, place);
                json.nextToken();
                double value = Decimals.parse(json.getText().strip())
                        .orElseThrow(() ->
                                new InputException(place, "the value of `" + name + "` must be a number such as 0.25"));
                if (values.put(name, value) != null) {
                    throw new InputException(place, "`" + name + "` stands here twice");
                }
            }
            if (json.nextToken() != null) {
                throw new InputException(
                        Place.of(source, json.currentTokenLocation().getLineNr()), "more follows the object of values");
            }
        } catch (JsonProcessingException e) {
            Place place = e.getLocation() == null
                    ? Place.of(source)
                    : new Place(
                            source,
                            e.getLocation().getLineNr(),
                            String.valueOf(e.getLocation().getColumnNr()));
            throw new InputException(place, "not valid JSON: " + e.getOriginalMessage());
        }
        return values;
    }
}
