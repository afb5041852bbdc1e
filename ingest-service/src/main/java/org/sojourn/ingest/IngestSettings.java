package org.sojourn.ingest;

import java.nio.file.Path;

/**
 * What the ingest service needs from the process that runs it.
 *
 * @param stateFolder for the local copies of its state stores, which can be rebuilt from the broker
 * @param uploads a private folder for files while they are read
 */
public record IngestSettings(Path stateFolder, Path uploads, String pseudonymKey) {
    @Override
    public String toString() {
        return "IngestSettings[" + stateFolder + "]";
    }
}
