package org.sojourn.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.app.server.Server;
import org.sojourn.engine.input.InputException;
import org.sojourn.schemas.Loop;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the broker and all three services in one process. */
@Command(name = "up", description = "Run the whole pipeline, on loopback, until it is stopped.")
final class UpCommand implements Callable<Integer> {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where to keep the data and the pseudonym key (default: ${DEFAULT-VALUE}).")
    private Path data = Path.of("sojourn-data");

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The HTTP port; 0 takes a free one (default: ${DEFAULT-VALUE}).")
    private int port = 8080;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Use this broker instead of the embedded one.")
    private @Nullable String kafka;

    @Option(names = "--inbox", paramLabel = "DIR", description = "Deliver the files that appear in DIR/PROGRAMME/.")
    private @Nullable Path inbox;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        if (kafka != null && !kafka.matches("([^,\\s]+:\\d{1,5})(,[^,\\s]+:\\d{1,5})*")) {
            throw new InputException("--kafka must look like HOST:PORT");
        }
        if (inbox != null && !Files.isDirectory(inbox)) {
            throw new InputException("--inbox: " + inbox + " is not a folder");
        }
        Server.Launch launch = Server.prepare(Optional.of(data), port, Optional.ofNullable(kafka));
        terminal.note("Starting " + (kafka == null ? "Kafka and " : "") + "the services, with their data in " + data
                + " ...");
        return Server.run(launch, (address, broker) -> {
            terminal.out().println("Sojourn is up at " + address + " (Kafka at " + broker + "). Ctrl-C stops it.");
            terminal.out().flush();
            try (Loop watching = inbox == null
                    ? null
                    : new Loop("sojourn-inbox", Inbox.PAUSE, new Inbox(inbox, address)::step, () -> {})) {
                Server.awaitStop();
            }
        });
    }
}
