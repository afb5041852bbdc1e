package org.sojourn.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sojourn beside Stan, msm and JAGS on the same data. A comparison fails unless both reach the same answer. */
final class Peers {
    private Peers() {}

    static void stan() throws IOException, InterruptedException {
        Path events = Cohorts.breast(50_000);
        Path compiled = Timed.WORK.resolve("indolent.rds");
        if (!Files.exists(compiled)) {
            Timed.peer("stan.R", "compile", compiled);
        }
        Timed stan = Timed.peer("stan.R", "sample", compiled, Cohorts.histories(events));
        compare("Stan, 50,000", Timed.fit(3, "", "--model", Cohorts.BREAST, events), stan.seconds(), stan.json());
        Bench.say(
                "Stan, a gradient",
                "%.1f ms".formatted(stan.json().path("gradient_ms").asDouble()));
    }

    static void jags() throws IOException, InterruptedException {
        Timed jags = Timed.peer("jags.R", Cohorts.NLST);
        Timed ours = Timed.fit(5, "", "--model", "nlst-xray", Cohorts.NLST);
        compare("JAGS with R's start, NLST", ours, jags.seconds(), jags.json());
        compare(
                "JAGS alone, NLST in the service",
                Pipeline.counts(),
                jags.json().path("seconds").asDouble(),
                jags.json());
    }

    private static void compare(String work, Timed ours, double seconds, JsonNode peer) {
        JsonNode own = ours.json().at("/parameters/progression");
        double mean = own.path("estimate").asDouble();
        double theirs = peer.path("progression").asDouble();
        double error = Math.hypot(
                peer.path("error").asDouble(),
                own.path("sd").asDouble() / Math.sqrt(own.path("ess_bulk").asDouble()));
        Bench.require(Math.abs(mean - theirs) < 4 * error, work + ": progression is " + mean + " against " + theirs);
        double ess = peer.path("ess").asDouble();
        Bench.say(
                work,
                "%.2f s, ESS %.0f; Sojourn %s: %.1f times the ESS a second; progression %.4f and %.4f"
                        .formatted(
                                seconds,
                                ess,
                                ours.figures(),
                                ours.ess() / ours.seconds() / (ess / seconds),
                                theirs,
                                mean));
    }

    static void msm() throws IOException, InterruptedException {
        Path events = Cohorts.of(Cohorts.BREAST, 10_000, "--entry-ages 40..40 --every 2 --rounds 18 --years 42");
        Timed msm = Timed.peer("msm.R", Cohorts.histories(events));
        Timed ours = Timed.fit(3, "", "--model", Cohorts.BREAST, "--method", "ml", events);
        double own = ours.json().path("log_likelihood").asDouble();
        double theirs = msm.json().path("log_likelihood").asDouble();
        Bench.require(Math.abs(own - theirs) < 0.05, "the maximum is " + own + " against msm's " + theirs);
        Bench.say(
                "msm, 10,000",
                "%.1f s; Sojourn %s: %.1f times as fast; maxima %.3f and %.3f"
                        .formatted(msm.seconds(), ours.figures(), msm.seconds() / ours.seconds(), theirs, own));
    }
}
