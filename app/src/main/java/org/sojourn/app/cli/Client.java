package org.sojourn.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sojourn.schemas.Keys;

/** Calls a running pipeline's routes for one programme. */
final class Client {
    /** An answer that is not a success; the message is the server's own. */
    static final class Problem extends IOException {
        private static final long serialVersionUID = 1L;

        final int status;

        /** The path of the receipt, for a delivery that was refused for its rejected rows; else empty. */
        final String receipt;

        Problem(int status, String detail, String receipt) {
            super(detail);
            this.status = status;
            this.receipt = receipt;
        }

        /** Whether the same call may well succeed later. */
        boolean isPassing() {
            return status >= 500 || status == 429;
        }
    }

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long POLL_MILLIS = 100;

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private final String server;
    private final String base;

    private final String token;

    /** @param token empty if the pipeline needs none */
    Client(URI server, String programme, String token) {
        this.token = token;
        this.server = server.toString().replaceAll("/+$", "");
        base = this.server + "/api/programmes/" + Keys.checkName("programme", programme);
    }

    JsonNode get(String path) throws IOException {
        return call(request(path).GET(), () -> {});
    }

    void put(String path, String body) throws IOException {
        call(request(path).PUT(BodyPublishers.ofString(body)), () -> {});
    }

    JsonNode deliver(String text) throws IOException {
        return call(request("/events?on_rejected=refuse").POST(BodyPublishers.ofString(text)), () -> {});
    }

    /** Sends files as one delivery, so that no fit sees some of them without the others. */
    JsonNode deliver(List<Path> files, String mapping, Map<String, String> query, Runnable meanwhile)
            throws IOException {
        String boundary = UUID.randomUUID().toString();
        String part = "--" + boundary + "\r\nContent-Disposition: form-data; name=";
        var parts = new ArrayList<>(List.of(BodyPublishers.ofString(
                part + "\"mapping\"\r\nContent-Type: text/plain; charset=UTF-8\r\n\r\n" + mapping + "\r\n")));
        for (Path file : files) {
            String name = String.valueOf(file.getFileName()).replaceAll("[^A-Za-z0-9 ._-]", "_");
            parts.add(BodyPublishers.ofString(
                    part + "\"file\"; filename=\"" + name + "\"\r\nContent-Type: application/octet-stream\r\n\r\n"));
            parts.add(BodyPublishers.ofFile(UserFiles.source(file).path()));
            parts.add(BodyPublishers.ofString("\r\n"));
        }
        parts.add(BodyPublishers.ofString("--" + boundary + "--\r\n"));
        String options = query.entrySet().stream()
                .map(option -> option.getKey() + "=" + URLEncoder.encode(option.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        return call(
                request("/deliveries?" + options)
                        .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                        .POST(BodyPublishers.concat(parts.toArray(BodyPublisher[]::new))),
                meanwhile);
    }

    /** The receipt of an earlier delivery with this label, once the pipeline has worked off all that it had before now. */
    Optional<JsonNode> arrived(String label) throws IOException {
        Predicate<JsonNode> labelled = receipt -> receipt.path("label").asText().equals(label);
        if (get("/deliveries").valueStream().noneMatch(labelled)) {
            return Optional.empty();
        }
        // Deliveries are applied in order, so an empty one shows whether the labelled one was ever committed.
        awaitApplied(deliver("person_id,event\n").path("delivery").asText(), () -> {});
        return get("/deliveries")
                .valueStream()
                .filter(labelled)
                .filter(receipt -> receipt.path("state").asText().equals("applied"))
                .findFirst();
    }

    /** The receipt, once the delivery is no longer merely received. */
    JsonNode awaitApplied(String delivery, Runnable meanwhile) throws IOException {
        return poll(
                "/deliveries/" + delivery + "?offset=" + Long.MAX_VALUE,
                receipt -> !receipt.path("state").asText().equals("received"),
                meanwhile);
    }

    /** The status of each of the programme's analyses, once all have dealt with a snapshot or a later one. */
    JsonNode awaitFits(long snapshot, Runnable meanwhile) throws IOException {
        Predicate<JsonNode> done = status -> status.path("last_fitted_snapshot").asLong() > snapshot
                || (status.path("newest_snapshot").asLong() >= snapshot
                        && !status.path("state").asText().equals("fitting"))
                || (status.path("newest_snapshot").asLong() > snapshot
                        && status.path("last_fitted_snapshot").asLong() == snapshot);
        return poll("/analyses", all -> all.valueStream().allMatch(done), meanwhile);
    }

    private JsonNode poll(String path, Predicate<JsonNode> done, Runnable meanwhile) throws IOException {
        JsonNode answer = get(path);
        while (!done.test(answer)) {
            meanwhile.run();
            try {
                Thread.sleep(POLL_MILLIS);
            } catch (InterruptedException e) {
                throw interrupted();
            }
            answer = get(path);
        }
        return answer;
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path));
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    private JsonNode call(HttpRequest.Builder request, Runnable meanwhile) throws IOException {
        HttpResponse<String> response =
                answer(http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()), meanwhile);
        if (!response.headers().firstValue("Content-Type").orElse("").contains("json")) {
            throw new Problem(
                    response.statusCode() == 413 ? 413 : 502,
                    server + " answered " + response.statusCode() + ", and not as Sojourn would",
                    "");
        }
        JsonNode body = JSON.readTree(response.body());
        if (response.statusCode() >= 300) {
            String receipt = response.headers()
                    .firstValue("Location")
                    .map(url -> url.substring(url.indexOf("/deliveries/")))
                    .orElse("");
            throw new Problem(
                    response.statusCode(), body.path("detail").asText("status " + response.statusCode()), receipt);
        }
        return body;
    }

    private HttpResponse<String> answer(Future<HttpResponse<String>> call, Runnable meanwhile) throws IOException {
        while (true) {
            try {
                return call.get(1, TimeUnit.SECONDS);
            } catch (TimeoutException stillWaiting) {
                meanwhile.run();
            } catch (InterruptedException e) {
                throw interrupted();
            } catch (ExecutionException e) {
                throw new IOException(
                        "no answer from " + server
                                + "; start the pipeline with `sojourn up`, or name it with --url. Sending again is safe.",
                        e);
            }
        }
    }

    private static IOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted");
    }
}
