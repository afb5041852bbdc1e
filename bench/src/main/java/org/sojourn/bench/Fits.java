package org.sojourn.bench;

import java.io.IOException;
import java.util.List;

/** Whole runs of {@code sojourn fit}. */
final class Fits {
    private Fits() {}

    static void all() throws IOException, InterruptedException {
        Bench.say(
                "NLST counts",
                Timed.fit(5, "", "--model", "nlst-xray", Cohorts.NLST).figures());
        for (String method : List.of("bayes", "ml")) {
            Bench.say(
                    "breast-indolent, 50,000, " + method,
                    Timed.fit(3, "", "--model", Cohorts.BREAST, "--method", method, Cohorts.breast(50_000))
                            .figures());
        }
        toEss400("colorectal-adenoma", 170_000, "--entry-ages 60..69");
        toEss400("lung-ct", 26_000, "--entry-ages 55..75 --every 1 --rounds 3 --years 6 --attendance 0.95");
        toEss400("growing-sensitivity-mixed", 31_000, "--entry-ages 40..65 --every 1 --rounds 4 --counts");
    }

    private static void toEss400(String model, int people, String design) throws IOException, InterruptedException {
        Bench.say(
                "%s, %,d".formatted(model, people),
                Timed.fit(1, "", "--model", model, "--ess", 400, Cohorts.of(model, people, design))
                        .figures());
    }

    static void large(int people, String heap) throws IOException, InterruptedException {
        Bench.say(
                "breast-indolent, %,d, %s".formatted(people, heap),
                Timed.fit(1, heap, "--model", Cohorts.BREAST, Cohorts.breast(people))
                        .figures());
    }
}
