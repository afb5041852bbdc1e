package org.sojourn.estimand;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.DrawsCsv;
import org.sojourn.engine.fit.Fit;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.input.Text;
import org.sojourn.engine.projection.Projection;
import org.sojourn.engine.projection.Scenarios;
import org.sojourn.feeds.file.LifeTableReader;

/** The routes that give results. */
@Path("/api/programmes")
@Produces(MediaType.APPLICATION_JSON)
final class EstimateRoutes {
    private static final int PROJECTIONS_AT_ONCE = 4;

    private final EstimandService service;
    private final Semaphore projecting = new Semaphore(PROJECTIONS_AT_ONCE);

    EstimateRoutes(EstimandService service) {
        this.service = service;
    }

    @GET
    @Path("{programme}/analyses")
    public List<Map<String, @Nullable Object>> analyses(@PathParam("programme") String programme) {
        return service.board().all().stream()
                .filter(each -> each.analysis().getProgramme().equals(programme))
                .map(Documents::status)
                .toList();
    }

    @GET
    @Path("{programme}/analyses/{name}/estimates")
    public Map<String, @Nullable Object> estimates(
            @PathParam("programme") String programme, @PathParam("name") String name) {
        Standing standing = standing(programme, name);
        return Documents.latest(standing).orElseThrow(() -> new NotFoundException(standing.reason()));
    }

    @GET
    @Path("{programme}/analyses/{name}/history")
    public List<Map<String, @Nullable Object>> history(
            @PathParam("programme") String programme, @PathParam("name") String name) {
        return standing(programme, name).history().stream().map(Documents::past).toList();
    }

    @GET
    @Path("{programme}/analyses/{name}/draws.csv")
    @Produces("text/csv; charset=UTF-8")
    public String draws(@PathParam("programme") String programme, @PathParam("name") String name) throws IOException {
        Fit fit = fit(standing(programme, name));
        var csv = new StringWriter();
        DrawsCsv.write(
                fit.model().parameters().estimatedNames(),
                fit.draws().orElseThrow(() -> new NotFoundException("Only a Bayesian fit has draws.")),
                csv);
        return csv.toString();
    }

    /** The body holds a scenario's options; what it leaves out is as in the programme's usual schedule. */
    @POST
    @Path("{programme}/analyses/{name}/projections")
    public Map<String, @Nullable Object> project(
            @PathParam("programme") String programme, @PathParam("name") String name, InputStream body)
            throws IOException {
        Map<String, @Nullable Object> options = options(Text.document("options", body));
        Standing standing = standing(programme, name);
        if (!projecting.tryAcquire()) {
            throw new WebApplicationException(
                    "Too many projections are under way; ask again shortly.",
                    Response.status(429).header("Retry-After", 5).build());
        }
        try {
            Fit fit = fit(standing);
            Projection projection = Projection.run(
                    fit.model(),
                    Scenarios.values(fit.model(), fit.figures(), fit.draws()),
                    Scenarios.over(Json.toMap(fit.figures().extras().get(Result.USUAL_SCHEDULE)), options),
                    LifeTableReader::ofText,
                    stage -> {});
            Map<String, @Nullable Object> json = Documents.traced(
                    projection.toJson(), standing.shown().orElseThrow().getFit());
            json.put("stale", standing.state() != Standing.State.CURRENT);
            return json;
        } finally {
            projecting.release();
        }
    }

    private static Map<String, @Nullable Object> options(String text) {
        try {
            Object parsed = new ObjectMapper().readValue(text.isBlank() ? "{}" : text, Object.class);
            if (!(parsed instanceof Map)) {
                throw new InputException("the options must be a JSON object, such as {\"age\": 50, \"every\": 2}");
            }
            return Json.toMap(parsed);
        } catch (JsonProcessingException e) {
            throw new InputException("the options are not valid JSON: " + e.getOriginalMessage());
        }
    }

    @GET
    @Path("{programme}/analyses/{name}/views")
    public Map<String, Object> views(@PathParam("programme") String programme, @PathParam("name") String name) {
        Standing standing = standing(programme, name);
        Fit fit = fit(standing);
        Map<String, Object> views = Views.of(fit, fit.figures());
        views.put("course", Documents.course(standing));
        return views;
    }

    @GET
    @Path("{programme}/analyses/{name}/report.html")
    @Produces("text/html; charset=UTF-8")
    public Response report(
            @PathParam("programme") String programme,
            @PathParam("name") String name,
            @QueryParam("small_counts") @DefaultValue("mask") String smallCounts) {
        Map<String, @Nullable Object> result = estimates(programme, name);
        // The status can name a person, and a report is passed around.
        result.remove("status");
        return Response.ok(Pages.report(result, views(programme, name), Map.of(), !smallCounts.equals("show")))
                .header("Content-Disposition", "attachment; filename=\"report.html\"")
                .build();
    }

    private Fit fit(Standing standing) {
        return service.fit(standing.shown().orElseThrow(() -> new NotFoundException(standing.reason())))
                .orElseThrow(() -> new NotFoundException("The draws of the standing result are gone from the broker."));
    }

    private Standing standing(String programme, String name) {
        return service.board()
                .find(programme, name)
                .orElseThrow(() ->
                        new NotFoundException("The programme has no such analysis; PUT a model file to start one."));
    }
}
