package org.sojourn.estimand;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.DrawsCsv;
import org.sojourn.engine.sampler.Draws;
import org.sojourn.schemas.avro.Estimate;

/** The routes that give results. */
@Path("/api/programmes")
@Produces(MediaType.APPLICATION_JSON)
final class EstimateRoutes {
    private final EstimandService service;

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
        Standing standing = standing(programme, name);
        Estimate estimate = standing.shown().orElseThrow(() -> new NotFoundException(standing.reason()));
        Draws draws = service.draws(estimate)
                .orElseThrow(() -> new NotFoundException(
                        "There are no draws for the standing result; only a Bayesian fit has them."));
        var csv = new StringWriter();
        DrawsCsv.write(estimate.getDraws().getNames(), draws, csv);
        return csv.toString();
    }

    private Standing standing(String programme, String name) {
        return service.board()
                .find(programme, name)
                .orElseThrow(() ->
                        new NotFoundException("The programme has no such analysis; PUT a model file to start one."));
    }
}
