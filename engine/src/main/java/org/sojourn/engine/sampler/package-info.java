/** The No-U-Turn sampler, its warm-up, and the diagnostics that decide when it has converged. */
@NullMarked
package org.sojourn.engine.sampler;

import org.jspecify.annotations.NullMarked;
