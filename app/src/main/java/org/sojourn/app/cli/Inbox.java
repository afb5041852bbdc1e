package org.sojourn.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.sojourn.engine.input.InputException;
import org.sojourn.schemas.Refusal;

/**
 * Delivers the files that appear in {@code FOLDER/PROGRAMME/}, once they have stopped changing, and moves each out of
 * the way with its receipt or the reason for its refusal beside it.
 */
final class Inbox {
    static final Duration PAUSE = Duration.ofSeconds(2);

    private static final Logger LOG = Logger.getLogger(Inbox.class);
    private static final Pattern UNFINISHED = Pattern.compile("[.~].*|.*\\.(tmp|part|partial|filepart|crdownload)");

    private record Look(long size, FileTime modified) {}

    private final Path folder;
    private final URI server;
    private Map<Path, Look> lastLooks = Map.of();

    Inbox(Path folder, URI server) {
        this.folder = folder;
        this.server = server;
    }

    void step() {
        try (Stream<Path> found = Files.find(
                folder,
                2,
                (path, is) -> is.isRegularFile() && folder.relativize(path).getNameCount() == 2)) {
            var looks = new HashMap<Path, Look>();
            for (Path file : found.sorted().toList()) {
                var look = new Look(Files.size(file), Files.getLastModifiedTime(file));
                looks.put(file, look);
                if (look.size() > 0
                        && look.equals(lastLooks.get(file))
                        && !UNFINISHED
                                .matcher(String.valueOf(file.getFileName()))
                                .matches()) {
                    deliver(file);
                }
            }
            lastLooks = looks;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void deliver(Path file) throws IOException {
        String programme = folder.relativize(file).getName(0).toString();
        try {
            JsonNode receipt = new Client(server, programme).deliver(List.of(file), Optional.empty(), true, () -> {});
            putAway(file, "delivered", ".receipt.json", Terminal.json(receipt));
            LOG.infof(
                    "Delivered a file from the inbox to %s: %s accepted, %s rejected",
                    programme, receipt.path("accepted"), receipt.path("rejected"));
        } catch (Client.Problem | InputException | Refusal e) {
            if (e instanceof Client.Problem problem && problem.status >= 500) {
                throw problem;
            }
            putAway(file, "refused", ".reason.txt", e.getMessage() + "\n");
            LOG.warnf("Refused a file from the inbox of %s; it is in `refused`, with the reason", programme);
        }
    }

    private static void putAway(Path file, String shelf, String noteSuffix, String note) throws IOException {
        Path to = Files.createDirectories(file.resolveSibling(shelf))
                .resolve(System.currentTimeMillis() + "-" + file.getFileName());
        Files.move(file, to);
        Files.writeString(to.resolveSibling(to.getFileName() + noteSuffix), note);
    }
}
