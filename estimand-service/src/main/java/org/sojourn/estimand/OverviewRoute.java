package org.sojourn.estimand;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;

/** The page that shows every analysis's standing result. */
@Path("/")
final class OverviewRoute {
    private final EstimandService service;

    OverviewRoute(EstimandService service) {
        this.service = service;
    }

    @GET
    @Produces("text/html; charset=UTF-8")
    public String overview() {
        return Pages.overview(service.board().all());
    }
}
