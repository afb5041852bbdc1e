package org.sojourn.app.server;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.InputException;
import org.sojourn.schemas.Refusal;

/** Gives every error as an RFC 9457 problem document. */
final class Problems {
    private static final Logger LOG = Logger.getLogger(Problems.class);
    private static final int UNPROCESSABLE = 422;

    @ServerExceptionMapper
    Response input(InputException mistake) {
        Map<String, Object> problem = problem(400, mistake.getMessage());
        mistake.place().filter(place -> place.line() > 0).ifPresent(place -> {
            problem.put("line", place.line());
            problem.put("column", place.column());
        });
        return answer(Response.status(400), problem);
    }

    @ServerExceptionMapper
    Response refusal(Refusal refusal) {
        return answer(Response.status(400), problem(400, refusal.getMessage()));
    }

    @ServerExceptionMapper
    Response web(WebApplicationException failure) {
        return answer(
                Response.fromResponse(failure.getResponse()),
                problem(failure.getResponse().getStatus(), failure.getMessage()));
    }

    @ServerExceptionMapper
    Response broker(KafkaException failure) {
        LOG.warnf("A request failed at the broker: %s", failure.toString());
        return answer(
                Response.status(503).header("Retry-After", 10),
                problem(503, "The broker did not answer. It is safe to try again."));
    }

    @ServerExceptionMapper
    Response unexpected(Exception failure) {
        LOG.error("A request failed", failure);
        return answer(Response.serverError(), problem(500, "An internal error; the service's log has it."));
    }

    private static Map<String, Object> problem(int status, @Nullable String detail) {
        String title = status == UNPROCESSABLE
                ? "Unprocessable Content"
                : String.valueOf(Response.Status.fromStatusCode(status));
        var problem = new LinkedHashMap<String, Object>();
        problem.put("type", "about:blank");
        problem.put("title", title);
        problem.put("status", status);
        problem.put("detail", Objects.requireNonNullElse(detail, title));
        return problem;
    }

    private static Response answer(Response.ResponseBuilder response, Map<String, Object> problem) {
        return response.type("application/problem+json").entity(problem).build();
    }
}
