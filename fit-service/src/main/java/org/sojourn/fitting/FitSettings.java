package org.sojourn.fitting;

import java.time.Duration;

/**
 * What the fit service needs from the process that runs it.
 *
 * @param limit a fit that takes longer is stopped, so that it cannot hold a place for ever
 */
public record FitSettings(Duration limit) {}
