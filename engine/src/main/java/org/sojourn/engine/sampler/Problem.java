package org.sojourn.engine.sampler;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * What to sample.
 *
 * @param target makes an instance for each thread
 * @param rough a much cheaper density of about the same shape, which speeds sampling up and never biases it
 */
public record Problem(Supplier<Target> target, Optional<Supplier<Target>> rough, Box box) {}
