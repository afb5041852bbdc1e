package org.sojourn.ingest;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Live while the topology runs; ready while it also holds its partitions and the broker answers. */
@Singleton
final class IngestHealth {
    @Produces
    @Singleton
    @Liveness
    HealthCheck live(IngestService service) {
        return () -> HealthCheckResponse.named("ingest-live")
                .status(service.isAlive())
                .build();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck ready(IngestService service) {
        return () -> HealthCheckResponse.named("ingest-ready")
                .status(service.isReady())
                .build();
    }
}
