package org.sojourn.engine.input;

/**
 * Where in the input something stands.
 *
 * @param line from 1; 0 for the source as a whole
 * @param column a position or a field's name; empty for the line as a whole
 */
public record Place(String source, long line, String column) {
    public static Place of(String source) {
        return new Place(source, 0, "");
    }

    public static Place of(String source, long line) {
        return new Place(source, line, "");
    }

    @Override
    public String toString() {
        return source + (line > 0 ? ", line " + line : "") + (column.isEmpty() ? "" : ", column " + column);
    }
}
