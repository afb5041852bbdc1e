package org.sojourn.fitting;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Live while the scheduler runs; ready while it also reaches the broker. */
@Singleton
final class FitHealth {
    @Produces
    @Singleton
    @Liveness
    HealthCheck live(FitService service) {
        return () ->
                HealthCheckResponse.named("fit-live").status(service.isAlive()).build();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck ready(FitService service) {
        return () ->
                HealthCheckResponse.named("fit-ready").status(service.isReady()).build();
    }
}
