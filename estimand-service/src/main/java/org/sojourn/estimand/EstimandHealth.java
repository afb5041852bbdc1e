package org.sojourn.estimand;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Live while its threads run; ready while they also reach the broker. */
@Singleton
final class EstimandHealth {
    @Produces
    @Singleton
    @Liveness
    HealthCheck live(EstimandService service) {
        return () -> HealthCheckResponse.named("estimand-live")
                .status(service.isAlive())
                .build();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck ready(EstimandService service) {
        return () -> HealthCheckResponse.named("estimand-ready")
                .status(service.isReady())
                .build();
    }
}
