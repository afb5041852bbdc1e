package org.sojourn.feeds.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads a line of JSON Lines as a row. */
final class JsonRows {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int LONGEST_NAME = 100;

    private final Map<String, String> names = new HashMap<>();

    Row row(Lines.Line line) throws IOException, BadRow {
        try (JsonParser parser = JSON.createParser(line.text())) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new BadRow("", "expected one JSON object on the line");
            }
            var row = new Row();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = name(parser.currentName());
                if (!parser.nextToken().isScalarValue()) {
                    throw new BadRow(name, "expected text or a number, not a list or an object");
                }
                row.put(name, parser.getText());
            }
            if (parser.nextToken() != null) {
                throw new BadRow("", "more follows the object; put each on a line of its own");
            }
            return row;
        } catch (JsonProcessingException e) {
            // The parser's own message quotes the line.
            throw new BadRow(
                    e.getLocation() == null
                            ? ""
                            : String.valueOf(e.getLocation().getColumnNr()),
                    "not valid JSON; each line must hold one whole object");
        }
    }

    private String name(String key) throws BadRow {
        String name = names.get(key);
        if (name == null) {
            name = Row.name(key);
            if (name.length() > LONGEST_NAME) {
                throw new BadRow("", "a field's name may have at most " + LONGEST_NAME + " characters");
            }
            Optional<String> slip = EventRows.slip(name);
            if (slip.isPresent()) {
                throw new BadRow(name, slip.get());
            }
            names.put(key, name);
        }
        return name;
    }
}
