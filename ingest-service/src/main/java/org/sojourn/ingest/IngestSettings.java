package org.sojourn.ingest;

import java.nio.file.Path;

/**
 * What the ingest service needs from the process that runs it.
 *
 * @param stateFolder for the local copies of its state stores, which can be rebuilt from the broker
 */
public record IngestSettings(Path stateFolder, String pseudonymKey) {
    @Override
    public String toString() {
        return "IngestSettings[" + stateFolder + "]";
    }
}
