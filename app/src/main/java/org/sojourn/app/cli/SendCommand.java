package org.sojourn.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.feeds.file.Rejection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Delivers files, and can wait for what they lead to. */
@Command(
        name = "send",
        description = "Deliver files to a running pipeline, as one delivery.",
        footer = "SOJOURN_TOKEN holds the token, if the pipeline asks for one.")
final class SendCommand implements Callable<Integer> {
    @Option(
            names = "--programme",
            required = true,
            paramLabel = "P",
            description = "The programme; its first delivery creates it.")
    private String programme = "";

    @Option(names = "--url", paramLabel = "U", description = "Where the pipeline is (default: ${DEFAULT-VALUE}).")
    private URI url = URI.create("http://127.0.0.1:8080");

    @Option(
            names = "--wait",
            description = "Wait until the delivery is applied and every analysis refitted, and print the estimates.")
    private boolean wait;

    @Mixin
    private final FeedOptions feed = new FeedOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        if (url.getHost() == null || !List.of("http", "https").contains(String.valueOf(url.getScheme()))) {
            throw new InputException("--url must look like http://127.0.0.1:8080");
        }
        var client = new Client(
                url,
                programme,
                System.getenv().getOrDefault("SOJOURN_TOKEN", "").strip());
        JsonNode receipt = deliver(client);
        String id = receipt.path("delivery").asText();
        if (receipt.path("rejected").asLong() > 0) {
            showRejections(client, "/deliveries/" + id, Long.MAX_VALUE);
        }
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "delivery %s: %d accepted, %d rejected%n",
                        id,
                        receipt.path("accepted").asLong(),
                        receipt.path("rejected").asLong());
        FeedOptions.notes(receipt.path("notes")
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, note -> note.getValue().asLong())))
                .ifPresent(terminal::warn);
        return wait ? await(client, id) : 0;
    }

    private JsonNode deliver(Client client) throws IOException {
        try {
            feed.mapping();
            return client.deliver(feed.files, feed.mappingText(), feed.query(), () -> terminal.progress("sending"));
        } catch (Client.Problem problem) {
            if (!problem.receipt.isEmpty()) {
                JsonNode receipt = showRejections(client, problem.receipt, FeedOptions.REJECTIONS_SHOWN);
                throw FeedOptions.stopped(
                        receipt.path("rejected").asLong(), receipt.path("rows").asLong());
            }
            if (!problem.isPassing()) {
                throw new InputException(String.valueOf(problem.getMessage()));
            }
            throw problem;
        }
    }

    private JsonNode showRejections(Client client, String path, long most) throws IOException {
        long offset = 0;
        while (true) {
            JsonNode page = client.get(path + "?offset=" + offset);
            page.path("rejections")
                    .valueStream()
                    .limit(most - offset)
                    .forEach(row -> terminal.note("rejected: "
                            + new Rejection(
                                    new Place(
                                            row.path("file").asText(),
                                            row.path("line").asLong(),
                                            row.path("column").asText()),
                                    row.path("reason").asText())));
            long next = page.path("next_offset").asLong(most);
            if (next >= most || next == offset) {
                return page;
            }
            offset = next;
        }
    }

    private int await(Client client, String id) throws IOException {
        JsonNode receipt = client.awaitApplied(id, () -> terminal.progress("linking"));
        if (!receipt.path("state").asText().equals("applied")) {
            throw new IOException("the delivery is " + receipt.path("state").asText() + ": "
                    + receipt.path("reason").asText());
        }
        if (receipt.path("conflicts").asLong() > 0) {
            JsonNode first = receipt.path("first_conflicts").path(0);
            terminal.warn(FeedOptions.conflicts(
                    receipt.path("conflicts").asLong(),
                    Place.of(first.path("file").asText(), first.path("line").asLong())));
        }
        long snapshot = receipt.path("snapshot").asLong();
        terminal.out().println("applied in snapshot " + snapshot);
        int code = 0;
        for (JsonNode status : client.awaitFits(snapshot, () -> terminal.progress("fitting"))) {
            code = Math.max(code, show(client, status));
        }
        return code;
    }

    private int show(Client client, JsonNode status) throws IOException {
        String name = status.path("analysis").asText();
        String outcome = status.path("last_outcome").asText("waiting");
        if (!outcome.equals("sound")) {
            terminal.warn(name + ": " + status.path("reason").asText());
            return outcome.equals("waiting") ? 0 : Main.UNSOUND;
        }
        JsonNode result = client.get("/analyses/" + name + "/estimates");
        for (String part : List.of("estimands", "parameters")) {
            result.path(part)
                    .properties()
                    .forEach(each -> terminal.out()
                            .println(name + ": " + each.getKey() + " " + ResultTable.brief(each.getValue())));
        }
        result.path("warnings").forEach(warning -> terminal.warn(name + ": " + warning.asText()));
        return 0;
    }
}
