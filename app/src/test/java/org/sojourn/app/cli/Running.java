package org.sojourn.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code sojourn up} in a process of its own, and the calls that tests make to it. */
final class Running implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("up at (http://\\S+)/ \\(Kafka at (\\S+)\\)");
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Path folder;
    private final List<String> options;
    private Process process;
    String url;
    String kafka;
    String token = "";

    Running(Path folder, List<String> options) throws IOException {
        this.folder = folder;
        this.options = options;
        Files.createDirectories(folder.resolve("inbox"));
        start();
    }

    static Process launch(Path log, List<String> args) throws IOException {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar",
                System.getProperty("sojourn.jar")));
        command.addAll(args);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    static <T> T eventually(Callable<T> look, Predicate<T> done) {
        return await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(100))
                .until(look, done);
    }

    static int exitCode(Process process) {
        try {
            eventually(process::isAlive, alive -> !alive);
        } finally {
            process.destroy();
        }
        return process.exitValue();
    }

    void start() throws IOException {
        var args = new ArrayList<>(List.of(
                "up",
                "--port",
                "0",
                "--data",
                folder.resolve("data").toString(),
                "--inbox",
                folder.resolve("inbox").toString()));
        args.addAll(options);
        process = launch(folder.resolve("log"), args);
        Matcher ready =
                READY.matcher(eventually(this::log, text -> READY.matcher(text).find() || !process.isAlive()));
        assertThat(ready.find()).as(log()).isTrue();
        url = ready.group(1);
        kafka = ready.group(2);
    }

    String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    long pid() {
        return process.pid();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit()
                .orTimeout(2, TimeUnit.MINUTES)
                .whenComplete((ended, late) -> kill())
                .join();
    }

    /** A path that does not start with a slash lies under {@code /api/programmes/}. */
    HttpResponse<String> call(String method, String path, String body) throws IOException, InterruptedException {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create(url + (path.startsWith("/") ? "" : "/api/programmes/") + path))
                        .header("Authorization", "Bearer " + token)
                        .method(method, BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    JsonNode json(String method, String path, String body, int status) throws IOException, InterruptedException {
        HttpResponse<String> response = call(method, path, body);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        return new ObjectMapper().readTree(response.body());
    }

    JsonNode get(String path) throws IOException, InterruptedException {
        return json("GET", path, "", 200);
    }

    /** Gives the receipt once the delivery is applied. */
    JsonNode deliver(String programme, String text) throws IOException, InterruptedException {
        return applied(programme, json("POST", programme + "/events", text, 202));
    }

    JsonNode applied(String programme, JsonNode receipt) {
        return eventually(
                () -> get(programme + "/deliveries/" + receipt.get("delivery").asText()),
                later -> later.get("state").asText().equals("applied"));
    }

    String digest(String programme) throws IOException, InterruptedException {
        return get(programme).at("/snapshot/digest").asText();
    }

    /** Starts the programme's analysis {@code main}. */
    void analyse(String programme, String model) throws IOException, InterruptedException {
        json("PUT", programme + "/analyses/main", model, 200);
    }

    /** Waits until the analysis {@code main} has dealt with the newest snapshot. */
    JsonNode status(String programme) throws IOException, InterruptedException {
        long newest = get(programme).at("/snapshot/number").asLong();
        return eventually(
                () -> get(programme + "/analyses").get(0),
                status -> status.get("newest_snapshot").asLong() >= newest
                        && !status.get("state").asText().equals("fitting"));
    }

    JsonNode estimate(String programme) throws IOException, InterruptedException {
        JsonNode status = status(programme);
        assertThat(status.get("state").asText()).as(status.toString()).isEqualTo("current");
        return get(programme + "/analyses/main/estimates");
    }
}
